// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/cloud/normals.h>
#include <vsa_pcl/cloud/scan_lines.h>
#include <vsa_pcl/segmentation/lift.h>
#include <vsa_pcl/segmentation/plane_iteration.h>
#include <vsa_pcl/segmentation/plane_method.h>
#include <vsa_pcl/segmentation/warp.h>

namespace vsa_pcl {
namespace {

/// A normal at right angles to the plane costs as much as 0.4 tolerances of distance.
/// That keeps a plane from running on across the next face, and lets noisy normals
/// decide nothing else.
constexpr double normal_weight = 0.15;

Sample
takeSample(const Cloud& input,
           const Sites& sites,
           const Scale& scale,
           const PlanePlan& plan,
           const Neighbourhood& neighbourhood,
           Search& search)
{
  Sample sample;
  Indices rows;
  const std::size_t count = (sites.points.size() + plan.stride - 1) / plan.stride;
  rows.resize(count);
  sample.cloud = {Points(count), Normals(count)};
#pragma omp parallel for
  for (Index s = 0; s < count; ++s) {
    rows[s] = sites.rows[s * plan.stride][0];
    sample.cloud.points[s] = sites.points[s * plan.stride];
    sample.cloud.normals[s] = givenNormal(input.normals, rows[s]);
  }
  Lists neighbours = findNeighbours(sample.cloud.points, rows, neighbourhood, search);
  if (neighbourhood.radius == 0)
    linkScanLines(sample.cloud.points, plan.tolerance, scale.in_lines, neighbours);
  sample.graph = symmetric(neighbours);
  return sample;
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
  for (bool first_try = true;; first_try = false) {
    const PlaneEnergy energy(sample.cloud, plan.tolerance, normal_weight);
    Partition<PlaneEnergy> partition(energy, sample.graph, plan.prices);
    energies = iterate(partition, sample.graph, plan, [&](double share) {
      progress(Stage::regions, first_try ? 0.4 + 0.3 * share : 0.7 + 0.2 * share);
    });
    const bool may_widen =
        first_try && settings.tolerance == 0 && settings.regions == 0;
    const double wider = may_widen ? toleranceForWarp(partition, scale) : 0;
    if (wider == 0)
      return polish(partition, plan);
    plan = widenForWarp(plan, scale, wider);
  }
}

/// From the sites to the rows of the input, and its coordinates.
void
report(Findings& findings,
       const PlanarRegions& regions,
       const Sample& sample,
       const Sites& sites,
       const Cloud& input,
       Index stride)
{
  findings.labels.assign(input.points.size(), unassigned);
  if (input.normals.empty() ||
      std::any_of(input.normals.begin(),
                  input.normals.end(),
                  [](const Eigen::Vector3f& n) { return !isUsable(n); }))
    findings.estimated_normals.resize(input.points.size());
#pragma omp parallel for
  for (Index site = 0; site < sites.points.size(); ++site)
    for (const Index row : sites.rows[site]) {
      findings.labels[row] = regions.labels[site];
      if (!findings.estimated_normals.empty())
        findings.estimated_normals[row] = sample.cloud.normals[site / stride];
    }
  for (const PlaneEnergy::Proxy& plane : regions.planes)
    findings.planes.emplace_back(plane.normal.cast<double>().normalized(),
                                 plane.centre.cast<double>() + sites.origin);
}

} // namespace

Findings
runPlaneMethod(const Cloud& input,
               const Settings& settings,
               Search& search,
               const Progress& progress)
{
  const Sites sites = findSites(input.points);
  const Scale scale = measureScale(sites.points);
  PlanePlan plan = makePlan(settings, scale, sites.points.size());
  Sample sample = takeSample(input, sites, scale, plan, settings.neighbourhood, search);
  progress(Stage::normals, 0.3);
  estimateMissingNormals(sample.cloud, sample.graph);
  progress(Stage::regions, 0.4);

  Findings findings;
  PlanarRegions regions =
      findRegions(sample, scale, settings, plan, findings.energies, progress);
  findings.borders = findBorders(
      sample.graph, regions.labels, static_cast<Label>(regions.planes.size()));
  if (plan.stride > 1)
    regions = lift(regions, sample, sites, plan);

  report(findings, regions, sample, sites, input, plan.stride);
  findings.tolerance = plan.limited ? plan.tolerance : 0;
  findings.min_size = plan.min_size;
  return findings;
}

} // namespace vsa_pcl
