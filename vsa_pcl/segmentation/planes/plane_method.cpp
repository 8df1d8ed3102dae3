// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/segmentation/planes/bridges.h>
#include <vsa_pcl/segmentation/planes/lift.h>
#include <vsa_pcl/segmentation/planes/plane_iteration.h>
#include <vsa_pcl/segmentation/planes/plane_method.h>
#include <vsa_pcl/segmentation/planes/warp.h>

namespace vsa_pcl {
namespace {

/// A normal at right angles to the plane costs as much as a third of a tolerance of
/// distance. That keeps a plane from running on across the next face, and lets noisy
/// normals decide nothing else.
constexpr double normal_weight = 0.1;

/// Widens the plan's tolerance if that was left to choose and proves too tight.
PlanarRegions
segmentSample(Sample& sample,
              const Scan& scan,
              const Settings& settings,
              PlanePlan& plan,
              std::vector<double>& energies,
              const Progress& progress)
{
  const BoxTree& tree = sample.tree ? *sample.tree : scan.tree;
  const auto add_bridges = [&](Partition<PlaneEnergy>& partition) {
    if (settings.neighbourhood.radius > 0)
      return; // The user has said how far to reach
    Edges bridges = findBridges(partition, tree);
    if (sample.gaps)
      sample.gaps->filter(bridges);
    addEdges(sample.graph, std::move(bridges));
  };
  for (bool first_try = true;; first_try = false) {
    const PlaneEnergy energy(sample.cloud, plan.tolerance, normal_weight);
    Partition<PlaneEnergy> partition(energy, sample.graph, plan.prices);
    energies = iterate(partition,
                       plan,
                       add_bridges,
                       first_try ? progress.part(0, 0.6) : progress.part(0.6, 1));
    const bool may_widen =
        first_try && settings.tolerance == 0 && settings.regions == 0;
    const double wider = may_widen ? toleranceForWarp(partition, scan.scale) : 0;
    if (wider == 0)
      return polish(partition, plan, add_bridges);
    plan = widenForWarp(plan, scan.scale, wider);
  }
}

/// From the sites to the entries.
void
addRegions(Labelling& labelling,
           PlanarRegions regions,
           Sample sample,
           const Scan& scan,
           Index stride)
{
  Labels labels(sample.graph.size());
  for (Index s = 0; s < labels.size(); ++s)
    labels[s] = regions.labels[s * stride];
  for (const auto& [a, b] : findBorderEdges(sample.graph, labels))
    labelling.border_edges.emplace_back(a * stride, b * stride);

  labelling.labels = std::move(regions.labels);
  labelling.labels.reserve(scan.entryCount());
  for (const auto& [site, row] : scan.repeats)
    labelling.labels.push_back(labelling.labels[site]);
  for (const PlaneEnergy::Proxy& plane : regions.planes)
    labelling.planes.push_back(
        {plane.centre.cast<double>(), plane.normal.cast<double>().normalized()});
  // That of the sample before it in Morton order.
  labelling.estimated_normal =
      [&scan, stride, normals = std::move(sample.cloud.normals)](Index entry) {
        return normals[scan.siteOf(entry) / stride];
      };
}

} // namespace

Labelling
runPlaneMethod(const Scan& scan, const Settings& settings, const Context& context)
{
  PlanePlan plan = makePlan(settings, scan.scale, scan.rows.size());
  Progress(context, Stage::neighbours)(0.2);
  Sample sample = takeSample(scan, plan, settings.neighbourhood);
  Progress(context, Stage::normals)(0.3);
  estimateMissingNormals(sample.cloud, sample.graph);

  const Progress progress(context, Stage::regions, 0.4, 0.9);
  progress(0);
  Labelling labelling;
  PlanarRegions regions =
      segmentSample(sample, scan, settings, plan, labelling.energies, progress);
  progress(1);
  if (plan.stride > 1)
    regions = lift(regions, sample, scan.tree, plan);

  addRegions(labelling, std::move(regions), std::move(sample), scan, plan.stride);
  labelling.limit = plan.limited ? std::max(plan.tolerance, settings.tolerance) : 0;
  labelling.min_size = plan.min_size;
  return labelling;
}

} // namespace vsa_pcl
