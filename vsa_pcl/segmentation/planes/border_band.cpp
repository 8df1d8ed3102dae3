// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/ranked_set.h>
#include <vsa_pcl/partition/components.h>
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/partition/switch.h>
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/segmentation/planes/border_band.h>

namespace vsa_pcl {
namespace {

/// So many points of the rim that kept their label tie a piece to its region.
constexpr Index anchors = 6;

/// The band's points and the rim, which are their neighbours outside it.
struct Excerpt {
  Indices points; ///< Ascending, and so in spatial order
  Indices band;   ///< Positions in `points`
  Graph graph;
};

Excerpt
makeExcerpt(const BoxTree& tree, const Indices& band)
{
  Lists neighbours = findNearest(tree, band, Neighbourhood::usual_count);
  const RankedSet all({&band, &neighbours.items}, tree.points().size());
  Excerpt excerpt{all.members(), Indices(band.size()), {}};
  Buffer<std::size_t> starts(all.size() + std::size_t{1});
  forEachIndex(band.size(), [&](Index n) {
    excerpt.band[n] = all.rank(band[n]);
    starts[excerpt.band[n] + 1] = neighbours[n].size();
    for (std::size_t item = neighbours.starts[n]; item < neighbours.starts[n + 1];
         ++item)
      neighbours.items[item] = all.rank(neighbours.items[item]);
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  neighbours.starts = std::move(starts);
  excerpt.graph = symmetric(neighbours);
  return excerpt;
}

/// The points of small pieces that don't reach the rim. A piece with no neighbours at
/// all, such as one of a depth camera's terraces, is joined to its region through the
/// sample. `rim` has the labels that the rim had at first, and none in the band.
Indices
findSpecks(const Graph& graph, const Labels& labels, const Labels& rim, Index min_size)
{
  const Indices pieces = findComponents(graph, labels);
  Indices sizes(pieces.size());
  const auto isAnchor = [&](Index i) { return labels[i] == rim[i]; };
  for (Index i = 0; i < pieces.size(); ++i)
    sizes[pieces[i]] += !isAnchor(i) ? 1 : 1 + min_size / anchors;
  std::vector<bool> bordered(pieces.size());
  Indices small;
  for (Index i = 0; i < pieces.size(); ++i)
    if (!isAnchor(i) && labels[i] != unassigned && sizes[pieces[i]] < min_size) {
      small.push_back(i);
      for (const Index j : graph[i])
        bordered[pieces[i]] = bordered[pieces[i]] || labels[j] != labels[i];
    }
  small.erase(std::remove_if(small.begin(),
                             small.end(),
                             [&](Index i) { return !bordered[pieces[i]]; }),
              small.end());
  return small;
}

/// Lets `edit` work on a partition of the excerpt, with the planes held.
template <typename Edit>
void
editExcerpt(PlanarRegions& regions,
            const BoxTree& tree,
            const Indices& band,
            const PlanePlan& plan,
            const Edit& edit)
{
  if (band.empty())
    return;
  const Excerpt excerpt = makeExcerpt(tree, band);
  const Cloud cloud{gather(tree.points(), excerpt.points),
                    Normals(excerpt.points.size(), Eigen::Vector3f::Zero()),
                    plan.weights.empty() ? plan.weights
                                         : gather(plan.weights, excerpt.points)};
  const PlaneEnergy energy(cloud, plan.tolerance, 0);
  Partition<PlaneEnergy> partition(energy, excerpt.graph, distancePenalties(plan));
  partition.proxies_fixed = true;
  partition.adopt(regions.planes, gather(regions.labels, excerpt.points));
  edit(partition, excerpt.band);
  for (std::size_t i = 0; i < excerpt.points.size(); ++i)
    regions.labels[excerpt.points[i]] = partition.labels()[i];
}

} // namespace

void
settleBand(PlanarRegions& regions,
           const BoxTree& tree,
           const Indices& band,
           const PlanePlan& plan)
{
  editExcerpt(regions,
              tree,
              band,
              plan,
              [&](Partition<PlaneEnergy>& partition, const Indices& own) {
                Labels rim = partition.labels();
                for (const Index point : own)
                  rim[point] = unassigned;
                relax(partition, own, 1);
                const Indices specks = findSpecks(
                    partition.graph(), partition.labels(), rim, plan.min_size);
                for (const Index speck : specks)
                  partition.assign(speck, unassigned);
                flood(partition, specks);
              });
}

void
floodBand(PlanarRegions& regions,
          const BoxTree& tree,
          const Indices& band,
          const PlanePlan& plan)
{
  editExcerpt(regions,
              tree,
              band,
              plan,
              [&](Partition<PlaneEnergy>& partition, const Indices& own) {
                flood(partition, own);
              });
}

} // namespace vsa_pcl
