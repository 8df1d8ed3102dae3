// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/segmentation/planes/bridges.h>
#include <vsa_pcl/segmentation/planes/lift.h>
#include <vsa_pcl/segmentation/planes/plane_iteration.h>
#include <vsa_pcl/segmentation/planes/plane_method.h>
#include <vsa_pcl/segmentation/planes/warp.h>

#include <atomic>

namespace vsa_pcl {
namespace {

/// A normal at right angles to the plane costs as much as a third of a tolerance of
/// distance. That keeps a plane from running on across the next face, and lets noisy
/// normals decide nothing else.
constexpr double normal_weight = 0.1;

/// Drops the sample's edges across gaps in the whole cloud. Those between scan lines,
/// terraces and clumps are the ones that it is meant to cross.
void
keepToGaps(Sample& sample, const BoxTree& sites, const Scale& scale, Index stride)
{
  if (!scale.in_lines && !scale.in_steps && scale.clump == 1)
    sample.gaps.emplace(sites, stride, scale.noise, sample.graph).filter(sample.graph);
}

/// Widens the plan's tolerance if that was left to choose and proves too tight.
PlanarRegions
findRegions(Sample& sample,
            const Scale& scale,
            const Settings& settings,
            PlanePlan& plan,
            std::vector<double>& energies,
            const Progress& progress)
{
  const BoxTree tree(sample.cloud.points);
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
    energies = iterate(partition, plan, add_bridges, [&](double share) {
      progress(Stage::regions, first_try ? 0.4 + 0.3 * share : 0.7 + 0.2 * share);
    });
    const bool may_widen =
        first_try && settings.tolerance == 0 && settings.regions == 0;
    const double wider = may_widen ? toleranceForWarp(partition, scale) : 0;
    if (wider == 0)
      return polish(partition, plan, add_bridges);
    plan = widenForWarp(plan, scale, wider);
  }
}

/// The regions are those of all sites.
std::vector<Border>
findSampleBorders(const PlanarRegions& regions, const Sample& sample, Index stride)
{
  Labels labels(sample.graph.size());
  for (Index s = 0; s < labels.size(); ++s)
    labels[s] = regions.labels[s * stride];
  return findBorders(sample.graph, labels, static_cast<Label>(regions.planes.size()));
}

/// From the sites to the rows of the input, and its coordinates.
void
report(Labelling& labelling,
       const PlanarRegions& regions,
       const Sample& sample,
       const Sites& sites,
       const CloudView& input,
       Index stride)
{
  labelling.labels.assign(input.points.size(), unassigned);
  // A row without a normal takes that of the sample before it in Morton order.
  std::atomic<bool> complete = !input.normals.empty();
  forEachIndex(input.normals.size(), [&](std::size_t row) {
    if (!isUsable(input.normals[row]))
      complete = false;
  });
  if (!complete) {
    labelling.estimated_normals.resize(input.points.size());
    for (Index site = 0; site < sites.rows.size(); ++site)
      labelling.estimated_normals[sites.rows[site]] =
          sample.cloud.normals[site / stride];
    for (const auto& [site, row] : sites.repeats)
      labelling.estimated_normals[row] = sample.cloud.normals[site / stride];
  }
  forEachPart(sites.rows.size(),
              [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
                for (std::size_t site = first; site < last; ++site)
                  labelling.labels[sites.rows[site]] = regions.labels[site];
              });
  for (const auto& [site, row] : sites.repeats)
    labelling.labels[row] = regions.labels[site];
  for (const PlaneEnergy::Proxy& plane : regions.planes)
    labelling.planes.push_back({plane.centre.cast<double>() + sites.origin,
                                plane.normal.cast<double>().normalized()});
}

} // namespace

Labelling
runPlaneMethod(const CloudView& input,
               const Settings& settings,
               Search& search,
               const Progress& progress)
{
  const Sites sites = findSites(input.points);
  const Scale scale = measureScale(sites.points, [&](Index site) {
    return givenNormal(input.normals, sites.rows[site]);
  });
  PlanePlan plan = makePlan(settings, scale, sites.points.size());
  progress(Stage::neighbours, 0.2);
  std::optional<BoxTree> tree;
  if (plan.stride > 1)
    tree.emplace(sites.points);
  Sample sample = takeSample(input, sites, scale, plan, settings.neighbourhood, search);
  if (tree)
    keepToGaps(sample, *tree, scale, plan.stride);
  progress(Stage::normals, 0.3);
  estimateMissingNormals(sample.cloud, sample.graph);
  progress(Stage::regions, 0.4);

  Labelling labelling;
  PlanarRegions regions =
      findRegions(sample, scale, settings, plan, labelling.energies, progress);
  progress(Stage::regions, 0.9);
  if (tree)
    regions = lift(regions, sample, *tree, plan);

  labelling.borders = findSampleBorders(regions, sample, plan.stride);
  report(labelling, regions, sample, sites, input, plan.stride);
  labelling.tolerance = plan.limited ? std::max(plan.tolerance, settings.tolerance) : 0;
  labelling.min_size = plan.min_size;
  return labelling;
}

} // namespace vsa_pcl
