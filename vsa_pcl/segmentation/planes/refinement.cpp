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

  /// Returns the nearest sites of each of some open sites.
  using FindNear = std::function<Lists(const Indices&)>;

  /// A search of the user's runs once, on the open leaves and those beside them.
  FindNear
  prepareSearch() const
  {
    if (!neighbourhood_.search) {
      scan_.tree.nodes(); // Within a job, one thread would build them alone
      return [this](const Indices& sites) {
        return findNearest(scan_.tree, sites, neighbourhood_.count);
      };
    }
    const auto isOpen = [&](Index leaf) { return open_[leaf].any(); };
    Indices searched = collect<Index>(
        leaves_.size(), min_parallel_items, [&](Index leaf, Indices& some) {
          const IndexRange near = links_.graph[leaf];
          if (isOpen(leaf) || std::any_of(near.begin(), near.end(), isOpen))
            for (Index site = leaves_[leaf].first; site < leaves_[leaf].end(); ++site)
              some.push_back(site);
        });
    Lists all = searched.empty() ? Lists()
                                 : neighbourhood_.search(gather(scan_.rows, searched),
                                                         neighbourhood_.count,
                                                         0);
    return [searched = std::move(searched),
            all = std::move(all)](const Indices& sites) {
      return collectLists(sites.size(), [&](Index n, Indices& some) {
        const auto own = std::lower_bound(searched.begin(), searched.end(), sites[n]);
        for (const Index other : all[own - searched.begin()])
          some.push_back(searched[other]);
      });
    };
  }

  bool
  isCore(Index node) const
  {
    return node == firsts_[fine_.leaves[node]] && hasCore(fine_.leaves[node]);
  }

  /// Appends a node's neighbours. A single site comes with its nearest.
  void
  link(Index node, IndexRange nearest, Indices& near) const
  {
    constexpr float gap_in_steps = 10; // An outlier's nearest lie on some far surface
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
    for (const Index site : nearest) {
      const Index other = fine_.nodes[site];
      const float reach = gap_in_steps * leaves_[fine_.leaves[other]].step;
      if ((sites_[site] - point).squaredNorm() >= reach * reach)
        continue;
      if (fine_.cloud.isPoint(other)) // It can't have come before
        near.push_back(other);
      else
        add(other);
    }
    const bool is_core = isCore(node);
    for (const Index other : links_.sides[leaf])
      if (other != no_index && !is_core)
        addNearestIn(other);
    if (is_core || (node == firsts_[leaf] && links_.patterns[leaf] != Pattern::even))
      for (const Index other : links_.graph[leaf])
        addNearestIn(other);
  }

  /// Each job searches for its own sites, so that their nearest are never all in
  /// memory.
  Lists
  linkNodes() const
  {
    constexpr std::size_t per_job = 1024;
    const FindNear find_near = prepareSearch();
    const std::size_t count = fine_.leaves.size();
    Lists lists;
    lists.starts.resize(count + 1);
    const auto linkSome = [&](std::size_t job, Indices& near) {
      const std::size_t end = std::min(count, (job + 1) * per_job);
      Indices sites;
      for (Index node = job * per_job; node < end; ++node)
        if (!isCore(node))
          sites.push_back(fine_.sites[node]);
      const Lists nearest = find_near(sites);
      near.reserve(nearest.items.size() + per_job);
      for (Index node = job * per_job, query = 0; node < end; ++node) {
        const std::size_t before = near.size();
        link(node, isCore(node) ? IndexRange{} : nearest[query++], near);
        lists.starts[node + 1] = near.size() - before;
      }
    };
    lists.items = collect<Index>((count + per_job - 1) / per_job, 1, linkSome);
    std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
    return lists;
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
