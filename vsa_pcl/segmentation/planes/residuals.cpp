// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/segmentation/planes/plane_iteration.h>
#include <vsa_pcl/segmentation/planes/residuals.h>
#include <vsa_pcl/segmentation/planes/sample.h>

namespace vsa_pcl {
namespace {

constexpr std::size_t sample_size = 8000;
/// Any thinner, and the things in a wide scan would pass for the noise of its ground.
constexpr std::size_t most_stride = 24;
/// The coarse tolerance, in guessed noises. It must not clip the residuals.
constexpr double coarse_noises = 6;

double
itself(double value)
{
  return value;
}

/// All over a small scan, and a few stretches of a large one.
Indices
pickSample(const Scan& scan)
{
  constexpr std::size_t stretches = 4;
  const std::size_t size = scan.rows.size();
  const std::size_t stride = std::max<std::size_t>(
      scan.scale.clump, std::min(size / sample_size, most_stride));
  const std::size_t length = std::min(size / stride, 2 * sample_size) / stretches;
  Indices sites(stretches * length);
  for (std::size_t i = 0; i < sites.size(); ++i)
    sites[i] = i / length * size / stretches + i % length * stride;
  return sites;
}

/// With no regard to outliers. Of the two sides of a thin wall, that within a side.
double
deviationOf(const std::vector<double>& heights)
{
  constexpr double median_deviation = 0.6745; // Of a normal distribution
  // Mere noise keeps 0.6 of its deviation in two halves. Layers that are no rougher
  // than the error of the plane itself come from rounded coordinates.
  constexpr double clear_layers = 0.25;
  const double exact_layers = 4 / std::sqrt(heights.size());
  const auto spread = [&](double low, double high) {
    const auto offset = [&](double h) {
      return std::min(std::abs(h - low), std::abs(h - high));
    };
    return quantile(heights, 0.5, offset) / median_deviation;
  };
  const double whole = spread(0, 0);
  const double layers =
      spread(quantile(heights, 0.25, itself), quantile(heights, 0.75, itself));
  return layers < clear_layers * whole && layers > exact_layers * whole ? layers
                                                                        : whole;
}

/// For each site that gets a region at this tolerance, the deviation of that region.
std::vector<double>
findDeviations(const Scan& scan, const std::vector<float>& weights, double tolerance)
{
  const std::size_t size = scan.rows.size();
  Settings settings;
  settings.tolerance = tolerance;
  // Enough for a deviation, where the scan has them to spare.
  settings.min_size = std::clamp<Index>(size / 30, 8, 40);
  PlanePlan plan = makePlan(settings, scan.scale, {tolerance / coarse_noises}, size);
  plan.weights = weights;
  plan.stride = 1;
  Sample sample = takeSample(scan, plan, {});
  const Cloud& cloud = sample.cloud;
  estimateMissingNormals(sample.cloud, sample.graph);
  const PlaneEnergy energy = searchEnergy(cloud, plan);
  Partition<PlaneEnergy> partition(energy, sample.graph, plan.prices);
  iterate(partition, plan, [](Partition<PlaneEnergy>& /*partition*/) {});

  std::vector<double> deviations;
  for (Label label = 0; label < partition.labelCount(); ++label) {
    const Indices& members = partition.members(label);
    if (members.empty())
      continue;
    Moments sums; // The region's own plane heeds the normals too
    for (const Index i : members)
      sums.add(scan.pointOf(i), cloud.weight(i));
    const Plane plane = sums.plane();
    std::vector<double> heights;
    heights.reserve(members.size());
    for (const Index i : members)
      heights.push_back(plane.height(scan.pointOf(i)) * std::sqrt(cloud.weight(i)));
    deviations.resize(deviations.size() + members.size(), deviationOf(heights));
  }
  return deviations;
}

} // namespace

Noise
measureNoise(const Scan& scan, bool may_be_terraced)
{
  constexpr std::size_t least_sites = 16;
  // Residuals of this share of the tolerance fill it, and would be larger in a wider.
  constexpr double filled = 0.33;
  constexpr int most_rounds = 3;

  const Indices sites = pickSample(scan);
  if (scan.scale.is_clutter || sites.size() < least_sites)
    return {scan.scale.noise};
  Noise noise = guessNoise(scan);
  Scan thinned;
  thinned.rows = allIndices(sites.size());
  thinned.tree = BoxTree(gather(scan.sites(), sites));
  thinned.normals = scan.normals.empty() ? Normals() : gather(scan.normals, sites);
  thinned.scale = measureScale(thinned.sites());
  const std::vector<float> weights =
      noise.weights.empty() ? noise.weights : gather(noise.weights, sites);

  double tolerance =
      std::max(leastTolerance(scan.scale),
               coarse_noises * (may_be_terraced ? thinned.scale.noise : noise.usual));
  for (int round = 0; round < most_rounds && tolerance > 0; ++round) {
    const std::vector<double> deviations = findDeviations(thinned, weights, tolerance);
    if (!deviations.empty())
      noise.usual = quantile(deviations, 0.5, itself);
    if (noise.usual < filled * tolerance)
      break;
    tolerance *= 2;
  }
  return noise;
}

} // namespace vsa_pcl
