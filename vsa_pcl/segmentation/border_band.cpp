// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/cloud/tree_search.h>
#include <vsa_pcl/segmentation/border_band.h>
#include <vsa_pcl/segmentation/flood.h>
#include <vsa_pcl/segmentation/pieces.h>
#include <vsa_pcl/segmentation/switch.h>

namespace vsa_pcl {
namespace {

/// Enough to tell a speck, since the sample has settled what is connected.
constexpr unsigned band_neighbours = 6;

/// The band's points, followed by the rim: their neighbours outside it.
struct Excerpt {
  Indices points;
  Graph graph;
};

Excerpt
makeExcerpt(const Points& points, const Indices& band)
{
  TreeSearch search;
  search.setPoints(points, {});
  Lists neighbours = search.find(band, {band_neighbours});
  Indices position = scatter(allIndices(band.size()), band, points.size(), no_index);
  Excerpt excerpt{band, {}};
  for (Index& point : neighbours.items) {
    if (position[point] == no_index) {
      position[point] = static_cast<Index>(excerpt.points.size());
      excerpt.points.push_back(point);
      neighbours.closeList();
    }
    point = position[point];
  }
  excerpt.graph = symmetric(neighbours);
  return excerpt;
}

/// The points of small pieces that don't reach the rim. A piece with no neighbours at
/// all, such as one of a depth camera's terraces, is joined to its region through the
/// sample.
Indices
findSpecks(const Graph& graph,
           const Labels& labels,
           std::size_t band_size,
           Index min_size)
{
  const Indices pieces = findPieces(graph, labels);
  Indices sizes(pieces.size());
  for (Index i = 0; i < pieces.size(); ++i)
    sizes[pieces[i]] = i < band_size ? sizes[pieces[i]] + 1 : min_size;
  std::vector<bool> bordered(pieces.size());
  Indices small;
  for (Index i = 0; i < band_size; ++i)
    if (labels[i] != unassigned && sizes[pieces[i]] < min_size) {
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

} // namespace

void
settleBand(PlanarRegions& regions,
           const Points& points,
           const Indices& band,
           const PlanePlan& plan)
{
  const Excerpt excerpt = makeExcerpt(points, band);
  const Cloud cloud{gather(points, excerpt.points),
                    Normals(excerpt.points.size(), Eigen::Vector3f::Zero())};
  const PlaneEnergy energy(cloud, plan.tolerance, 0);
  Partition<PlaneEnergy> partition(energy, excerpt.graph, distancePrices(plan));
  partition.proxies_held = true;
  partition.adopt(regions.planes, gather(regions.labels, excerpt.points));
  relax(partition, allIndices(band.size()), 1);

  const Indices specks =
      findSpecks(excerpt.graph, partition.labels(), band.size(), plan.min_size / 2);
  for (const Index speck : specks)
    partition.assign(speck, unassigned);
  flood(partition, specks);
  for (std::size_t i = 0; i < excerpt.points.size(); ++i)
    regions.labels[excerpt.points[i]] = partition.labels()[i];
}

} // namespace vsa_pcl
