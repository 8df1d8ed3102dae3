// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/segmentation/planes/refinement.h>

#include <bitset>

namespace vsa_pcl {
namespace {

class Refiner {
public:
  Refiner(const Partition<PlaneEnergy>& coarse,
          const Scan& scan,
          const Hierarchy& hierarchy,
          const Neighbourhood& neighbourhood,
          bool opens_all)
  : coarse_(coarse)
  , scan_(scan)
  , sites_(scan.sites())
  , leaves_(hierarchy.leaves)
  , links_(hierarchy.links)
  , neighbourhood_(neighbourhood)
  , opens_all_(opens_all || neighbourhood.radius > 0)
  , open_(leaves_.size())
  , firsts_(leaves_.size() + 1)
  {}

  Refinement
  run() &&
  {
    forEachIndex(leaves_.size(), leaves_per_job, [&](Index leaf) {
      open_[leaf] = findOpenSites(leaf);
      firsts_[leaf + 1] = open_[leaf].count() + (hasCore(leaf) ? 1 : 0);
    });
    std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
    makeNodes();
    fine_.graph = neighbourhood_.radius > 0
                      ? buildGraph(scan_.tree, scan_.rows, neighbourhood_)
                      : symmetric(linkNodes());
    estimateMissingNormals(fine_.cloud, fine_.graph);
    fine_.firsts = std::move(firsts_);
    return std::move(fine_);
  }

private:
  static constexpr std::size_t leaves_per_job = 256;

  /// Some of a leaf's sites.
  using Sites = std::bitset<Leaf::most_points>;

  bool
  hasCore(Index leaf) const
  {
    return open_[leaf].count() < leaves_[leaf].count;
  }

  Sites
  findOpenSites(Index leaf) const
  {
    const Index count = leaves_[leaf].count;
    const Sites all = ~Sites() >> (Leaf::most_points - count);
    const Label label = coarse_.labels()[leaf];
    constexpr double many_leaves =
        400; // As a size. They show a region as well as points
    if (opens_all_ || label == unassigned ||
        coarse_.region(label).size <
            std::min(small_region * coarse_.penalties.region, many_leaves))
      return all;
    constexpr float margin_in_tolerances = 0.3F; // The planes will still move
    constexpr Index least_core = 4;
    const auto tolerance = static_cast<float>(coarse_.energy().toleranceAt(leaf));
    const float margin = margin_in_tolerances * tolerance;
    // A leaf this thick may hold both sides of a slit.
    if (const Eigen::Vector3f& normal = coarse_.region(label).proxy.normal;
        varianceAlong(normal, leaves_[leaf].covariance) > margin * margin)
      return all;
    const Eigen::Vector3f* sites = &sites_[leaves_[leaf].first];
    std::array<float, Leaf::most_points> distances;
    std::uint64_t open = 0;
    for (Index i = 0; i < count; ++i) {
      distances[i] = std::abs(coarse_.region(label).proxy.signedDistance(sites[i]));
      open |= std::uint64_t{distances[i] + margin > tolerance} << i;
    }
    Label tried = label;
    for (const Index other : links_.graph[leaf]) {
      const Label rival = coarse_.labels()[other];
      if (rival != label && rival != unassigned && rival != std::exchange(tried, rival))
        for (Index i = 0; i < count; ++i)
          open |= std::uint64_t{std::abs(coarse_.region(rival).proxy.signedDistance(
                                    sites[i])) < distances[i] + margin / 2}
                  << i;
    }
    // The sites next to those along the curve give them their normals.
    open |= open << 1U | open >> 1U;
    const Sites some = all & Sites(open);
    return open != 0 && count - some.count() < least_core ? all : some;
  }

  void
  makeNodes()
  {
    const Cloud& cells = coarse_.energy().cloud();
    const Index count = firsts_.back();
    fine_ = {{uninitialized<Eigen::Vector3f>(count),
              uninitialized<Eigen::Vector3f>(count),
              uninitialized<float>(count),
              uninitialized<Cell>(count),
              cells.covariances},
             {},
             uninitialized<Label>(count),
             uninitialized<Index>(sites_.size()),
             uninitialized<Index>(count),
             uninitialized<Index>(count),
             {},
             coarse_.proxies()};
    forEachIndex(leaves_.size(), leaves_per_job, [&](Index leaf) {
      const auto [first, size] = std::pair(leaves_[leaf].first, leaves_[leaf].count);
      const float mass = cells.size(leaf) / size;
      const auto setNode = [&](Index node,
                               Index site,
                               const Eigen::Vector3f& point,
                               const Eigen::Vector3f& normal,
                               const Cell& cell) {
        fine_.sites[node] = site;
        fine_.leaves[node] = leaf;
        fine_.labels[node] = coarse_.labels()[leaf];
        fine_.cloud.weights[node] = cells.weight(leaf);
        fine_.cloud.points[node] = point;
        fine_.cloud.normals[node] = normal;
        fine_.cloud.cells[node] = cell;
      };
      std::fill_n(&fine_.nodes[first], size, firsts_[leaf]);
      if (open_[leaf].none())
        return setNode(firsts_[leaf],
                       first,
                       cells.points[leaf],
                       cells.normals[leaf],
                       cells.cells[leaf]);
      std::optional<SmallSums> core;
      Index core_site = first;
      Index next = firsts_[leaf] + (hasCore(leaf) ? 1 : 0);
      for (Index site = first; site < first + size; ++site)
        if (open_[leaf][site - first])
          setNode(fine_.nodes[site] = next++,
                  site,
                  sites_[site],
                  scan_.normalOf(site),
                  {1, mass, mass});
        else {
          if (!core)
            core.emplace(sites_[core_site = site]);
          core->add(sites_[site]);
        }
      if (const Index left = size - open_[leaf].count(); core) {
        fine_.cloud.covariances[leaf] = core->covariance();
        setNode(firsts_[leaf],
                core_site,
                core->centroid(),
                cells.normals[leaf],
                {left, mass * left, mass * std::sqrt(static_cast<float>(left)), leaf});
      }
    });
  }

  /// The nearest sites of each site in `queries`. A search of the user's gets those,
  /// and the sites of the leaves beside them.
  Lists
  search(Indices& queries) const
  {
    const auto isOpen = [&](Index leaf) { return open_[leaf].any(); };
    queries = collect<Index>(
        leaves_.size(), min_parallel_items, [&](Index leaf, Indices& some) {
          const IndexRange near = links_.graph[leaf];
          const bool takes_all =
              neighbourhood_.search &&
              (isOpen(leaf) || std::any_of(near.begin(), near.end(), isOpen));
          for (Index i = 0; (takes_all || isOpen(leaf)) && i < leaves_[leaf].count; ++i)
            if (takes_all || open_[leaf][i])
              some.push_back(leaves_[leaf].first + i);
        });
    if (!neighbourhood_.search || queries.empty())
      return findNearest(scan_.tree, queries, neighbourhood_.count);
    Lists nearest =
        neighbourhood_.search(gather(scan_.rows, queries), neighbourhood_.count, 0);
    nearest.items = gather(queries, nearest.items);
    return nearest;
  }

  Lists
  linkNodes() const
  {
    constexpr float gap_in_steps = 10; // An outlier's nearest lie on some far surface
    Indices queries;
    const Lists nearest = search(queries);
    Indices query_of = uninitialized<Index>(fine_.leaves.size());
    forEachIndex(queries.size(), [&](Index query) {
      // A search of the user's also gets the sites of cores.
      if (const Index node = fine_.nodes[queries[query]];
          fine_.sites[node] == queries[query])
        query_of[node] = query;
    });
    return collectLists(fine_.leaves.size(), [&](Index node, Indices& near) {
      const std::size_t first = near.size();
      const auto add = [&](Index other) {
        if (!contains({near.data() + first, near.data() + near.size()}, other))
          near.push_back(other);
      };
      const Index leaf = fine_.leaves[node];
      const Eigen::Vector3f& point = fine_.cloud.points[node];
      const auto addNearestIn = [&](Index other) {
        add(open_[other].any() ? fine_.nodes[nearestIn(leaves_[other], sites_, point)]
                               : firsts_[other]);
      };
      const bool is_core = node == firsts_[leaf] && hasCore(leaf);
      if (!is_core) {
        for (const Index site : nearest[query_of[node]]) {
          const Index other = fine_.nodes[site];
          const float reach = gap_in_steps * leaves_[fine_.leaves[other]].step;
          if ((sites_[site] - point).squaredNorm() >= reach * reach)
            continue;
          if (fine_.cloud.isPoint(other))
            near.push_back(other);
          else
            add(other);
        }
        for (const Index other : links_.sides[leaf])
          if (other != no_index)
            addNearestIn(other);
      }
      if (is_core || (node == firsts_[leaf] && links_.patterns[leaf] != Pattern::even))
        for (const Index other : links_.graph[leaf])
          addNearestIn(other);
    });
  }

  const Partition<PlaneEnergy>& coarse_;
  const Scan& scan_;
  const Points& sites_;
  const Leaves& leaves_;
  const LeafGraph& links_;
  const Neighbourhood& neighbourhood_;
  bool opens_all_;
  Buffer<Sites> open_;
  Indices firsts_; ///< Each leaf's first node, and then their number
  Refinement fine_;
};

} // namespace

Refinement
refine(const Partition<PlaneEnergy>& coarse,
       const Scan& scan,
       const Hierarchy& hierarchy,
       const Neighbourhood& neighbourhood,
       bool opens_all)
{
  return Refiner(coarse, scan, hierarchy, neighbourhood, opens_all).run();
}

} // namespace vsa_pcl
