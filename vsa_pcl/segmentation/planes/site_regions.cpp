// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/segmentation/planes/bridges.h>
#include <vsa_pcl/segmentation/planes/lift.h>
#include <vsa_pcl/segmentation/planes/plane_iteration.h>
#include <vsa_pcl/segmentation/planes/site_regions.h>
#include <vsa_pcl/segmentation/planes/warp.h>
#include <vsa_pcl/segmentation/planes/weak_regions.h>

namespace vsa_pcl {
namespace {

Labelling
toLabelling(PlanarRegions regions, Sample sample, const PlanePlan& plan)
{
  const Index stride = plan.stride;
  Labelling labelling;
  Labels labels(sample.graph.size());
  for (Index s = 0; s < labels.size(); ++s)
    labels[s] = regions.labels[static_cast<std::size_t>(s) * stride];
  for (const auto& [a, b] : findBorderEdges(sample.graph, labels))
    labelling.border_edges.emplace_back(a * stride, b * stride);
  labelling.labels = std::move(regions.labels);
  labelling.planes = regions.planesInDoubles();
  // That of the sample before it in Morton order.
  labelling.estimated_normal = [stride, normals = std::move(sample.cloud.normals)](
                                   Index site) { return normals[site / stride]; };
  labelling.normal_stride = stride;
  labelling.min_size = plan.min_size;
  return labelling;
}

} // namespace

Labelling
segmentSites(const Scan& scan,
             const Neighbourhood& neighbourhood,
             PlanePlan& plan,
             const Context& context)
{
  Progress(context, Stage::neighbours)(0.2);
  Sample sample = takeSample(scan, plan, neighbourhood);
  Progress(context, Stage::normals)(0.3);
  estimateMissingNormals(sample.cloud, sample.graph);

  const Progress progress(context, Stage::regions, 0.4, 0.9);
  progress(0);
  const auto add_bridges = [&](Partition<PlaneEnergy>& partition) {
    if (neighbourhood.radius > 0)
      return; // The user has said how far to reach
    Edges bridges = findBridges(partition, sample.tree ? *sample.tree : scan.tree);
    if (sample.gaps)
      sample.gaps->filter(bridges);
    addEdges(sample.graph, std::move(bridges));
  };
  const PlaneEnergy energy = searchEnergy(sample.cloud, plan);
  Partition<PlaneEnergy> partition(energy, sample.graph, plan.penalties);
  std::vector<double> energies = iterate(partition, plan, add_bridges, progress);
  if (plan.adapts) {
    // Each region's own roughness has its say.
    joinWarpedRegions(partition, plan);
    dropWeakRegions(partition);
    sample.cloud.weights = weighByResiduals(partition, plan);
    plan.weights = uninitialized<float>(scan.rows.size());
    forEachIndex(plan.weights.size(), [&](Index site) {
      plan.weights[site] = sample.cloud.weights[site / plan.stride];
    });
  }
  PlanarRegions regions = polish(partition, plan, add_bridges);
  progress(1);
  if (plan.stride > 1)
    regions = lift(regions, sample, scan.tree, plan);
  Labelling labelling = toLabelling(std::move(regions), std::move(sample), plan);
  labelling.energies = std::move(energies);
  return labelling;
}

} // namespace vsa_pcl
