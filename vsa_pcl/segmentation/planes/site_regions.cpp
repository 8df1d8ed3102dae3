// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/partition/merge.h>
#include <vsa_pcl/segmentation/planes/plane_iteration.h>
#include <vsa_pcl/segmentation/planes/polish.h>
#include <vsa_pcl/segmentation/planes/refinement.h>
#include <vsa_pcl/segmentation/planes/site_regions.h>
#include <vsa_pcl/segmentation/planes/unseen.h>
#include <vsa_pcl/segmentation/planes/warp.h>
#include <vsa_pcl/segmentation/planes/weak_regions.h>
#include <vsa_pcl/segmentation/warm_start.h>

namespace vsa_pcl {
namespace {

/// With the user's noise, if there is one.
Buffer<LocalScale>
scalesOf(const Hierarchy& hierarchy, const Scan& scan, const Settings& settings)
{
  Buffer<LocalScale> scales = hierarchy.scales;
  if (!settings.noise.empty())
    forEachIndex(scales.size(), [&](Index n) {
      const Leaf& leaf = hierarchy.leaves[n];
      scales[n].noise = std::max(meanGivenNoise(settings, scan, leaf.first, leaf.end()),
                                 Leaf::least_noise * leaf.step);
    });
  return scales;
}

Cloud
cellsOf(const Hierarchy& hierarchy, const PlanePlan& plan)
{
  const std::size_t count = hierarchy.leaves.size();
  Cloud cells{Points(count),
              Normals(count),
              plan.weights,
              Buffer<Cell>(count),
              Buffer<Eigen::Matrix3f>(count)};
  forEachIndex(count, [&](Index n) {
    const Leaf& leaf = hierarchy.leaves[n];
    cells.points[n] = leaf.centroid;
    cells.normals[n] = hierarchy.clusters.list[hierarchy.clusters.of_leaf[n]]
                           .plane.normal.cast<float>();
    cells.cells[n] = plan.cellOf(n, leaf.count, leaf.count > 1 ? n : no_index);
    cells.covariances[n] = leaf.covariance;
  });
  return cells;
}

/// Starts from these regions, but from an earlier scan's where the settings have them.
void
adoptStart(Partition<PlaneEnergy>& partition,
           std::vector<PlaneEnergy::Proxy> planes,
           Labels labels,
           const Cloud& cloud,
           const Scan& scan,
           const Settings& settings)
{
  if (settings.start && settings.regions == 0) {
    const Labels earlier = settings.start->label(cloud.points, scan.origin);
    for (std::size_t n = 0; n < labels.size(); ++n)
      if (earlier[n] != unassigned)
        labels[n] = static_cast<Label>(planes.size()) + earlier[n];
    for (const Plane& plane : settings.start->planes(scan.origin))
      planes.push_back(plane.cast<float>());
  }
  partition.adopt(planes, labels);
}

/// Returns the planes of the clusters that are surfaces, and the label of each leaf.
std::pair<std::vector<PlaneEnergy::Proxy>, Labels>
listSurfaces(const Clusters& clusters)
{
  std::vector<PlaneEnergy::Proxy> planes;
  Labels labels(clusters.list.size(), unassigned);
  for (std::size_t n = 0; n < labels.size(); ++n)
    if (clusters.list[n].is_surface) {
      labels[n] = static_cast<Label>(planes.size());
      planes.push_back(clusters.list[n].plane.cast<float>());
    }
  return {std::move(planes), gather(labels, clusters.of_leaf)};
}

/// Segments the leaves, and opens those that need a closer look.
Refinement
segmentLeaves(const Scan& scan,
              const Hierarchy& hierarchy,
              const Settings& settings,
              const PlanePlan& plan,
              const Context& context)
{
  const Cloud cells = cellsOf(hierarchy, plan);
  const PlaneEnergy energy = searchEnergy(cells, plan);
  Partition<PlaneEnergy> coarse(energy, hierarchy.links.graph, plan.penalties);
  auto [planes, labels] = listSurfaces(hierarchy.clusters);
  adoptStart(coarse, std::move(planes), std::move(labels), cells, scan, settings);
  iterateOnLeaves(coarse, plan);
  Progress(context, Stage::normals)(0.35);
  // With a count the borders move far, and the fit comes first as long as that is
  // quick.
  constexpr std::size_t few_sites = 300000;
  return refine(coarse,
                scan,
                hierarchy,
                settings.neighbourhood,
                plan.regions > 0 && scan.rows.size() < few_sites);
}

Labelling
toLabelling(const PlanarRegions& regions, Refinement fine, const PlanePlan& plan)
{
  Labelling labelling;
  labelling.labels = uninitialized<Label>(fine.nodes.size());
  forEachIndex(fine.nodes.size(), 4 * min_parallel_items, [&](Index site) {
    labelling.labels[site] = regions.labels[fine.nodes[site]];
  });
  labelling.planes = regions.planesInDoubles();
  for (const auto& [a, b] : findBorderEdges(fine.graph, regions.labels))
    labelling.border_edges.emplace_back(fine.sites[a], fine.sites[b]);
  setLimits(labelling, regions.labels, fine.cloud, plan);
  labelling.estimated_normal = [nodes = std::move(fine.nodes),
                                normals = std::move(fine.cloud.normals)](Index site) {
    return normals[nodes[site]];
  };
  return labelling;
}

} // namespace

Labelling
segmentSites(const Scan& scan, const Settings& settings, const Context& context)
{
  if (scan.rows.empty())
    return {};
  // With a tolerance or a count, regions are promised to be connected through near
  // points, unless the sensor leaves stripes.
  const bool spans_stripes = (settings.tolerance == 0 && settings.regions == 0) ||
                             scan.sensor == Sensor::spinning || scan.image;
  Hierarchy hierarchy = buildHierarchy(
      scan.sites(),
      settings.regions > 0 ? 0 : settings.tolerance, // The fit comes first
      spans_stripes,
      Progress(context, Stage::neighbours, 0.1, 0.3));
  const PlanePlan plan = makePlan(settings, scan, scalesOf(hierarchy, scan, settings));

  Refinement fine = segmentLeaves(scan, hierarchy, settings, plan, context);
  hierarchy.clusters = {};
  hierarchy.scales = Buffer<LocalScale>();
  const Progress progress(context, Stage::regions, 0.45, 0.95);
  progress(0);
  const auto add_bridges = [&](Partition<PlaneEnergy>& partition) {
    // With a radius, the user has said how far to reach.
    const Edges bridges = settings.neighbourhood.radius == 0
                              ? findBridges(partition, scan.tree, hierarchy, fine)
                              : Edges();
    addNewEdges(fine.graph, bridges);
    return !bridges.empty();
  };
  const PlaneEnergy energy = searchEnergy(fine.cloud, plan);
  Partition<PlaneEnergy> partition(energy, fine.graph, plan.penalties);
  adoptStart(partition,
             fine.planes,
             std::exchange(fine.labels, {}),
             fine.cloud,
             scan,
             settings);
  std::vector<double> energies =
      iterate(partition, plan, add_bridges, progress.part(0, 0.8));
  if (plan.adapts && scan.viewpoint.sees_rings) {
    addNewEdges(fine.graph,
                bridgeShadows(partition, scan.sites(), fine.nodes, scan.viewpoint));
    merge(partition);
  }
  if (plan.adapts)
    joinWarpedRegions(partition, plan);
  if (plan.regions == 0)
    dropUnseenRegions(partition, hierarchy, fine.nodes, scan.viewpoint);
  if (spans_stripes && settings.neighbourhood.radius == 0) {
    const Edges bridges = bridgeLooseLines(partition, hierarchy, fine);
    addNewEdges(fine.graph, bridges);
    Indices ends;
    for (const auto& [own, other] : bridges)
      ends.push_back(own);
    flood(partition, ends);
  }
  if (plan.adapts) {
    dropWeakRegions(partition);
    fine.cloud.weights = weighByResiduals(partition, plan);
  }
  progress(0.8);
  const PlanarRegions regions = polish(partition, plan, add_bridges);
  progress(1);
  Labelling labelling = toLabelling(regions, std::move(fine), plan);
  labelling.energies = std::move(energies);
  return labelling;
}

} // namespace vsa_pcl
