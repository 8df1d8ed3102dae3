// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/segmentation/planes/plane_iteration.h>
#include <vsa_pcl/segmentation/planes/residuals.h>
#include <vsa_pcl/segmentation/planes/sample.h>

namespace vsa_pcl {
namespace {

/// The coarse tolerance, in guessed noises. It must not clip the residuals.
constexpr double coarse_noises = 6;
constexpr std::size_t least_sites = 16;
/// A region of this share of the sample, and so many times the usual deviation, has a
/// noise of its own.
constexpr double large_share = 0.08;
constexpr double noisier = 2;

/// All over a small scan, and stretches of a large one.
Indices
pickSample(const Scan& scan)
{
  constexpr std::size_t sample_size = 8000;
  // Any thinner, and the things in a wide scan would pass for the noise of its ground.
  constexpr std::size_t most_stride = 24;
  constexpr std::size_t stretch_size = 500;
  const std::size_t size = scan.rows.size();
  const std::size_t stride = std::max<std::size_t>(
      scan.scale.thinning, std::min(size / sample_size, most_stride));
  Indices sites(std::min(size / stride, 3 * sample_size / 2));
  const std::size_t stretches = 1 + sites.size() / stretch_size;
  const std::size_t length = sites.size() / stretches;
  sites.resize(stretches * length);
  for (std::size_t i = 0; i < sites.size(); ++i)
    sites[i] = i / length * size / stretches + i % length * stride;
  return sites;
}

Scan
excerpt(const Scan& scan, const Indices& sites)
{
  Scan part;
  part.rows = allIndices(sites.size());
  part.tree = BoxTree(gather(scan.sites(), sites));
  part.normals = scan.normals.empty() ? Normals() : gather(scan.normals, sites);
  part.scale = measureScale(part.sites());
  if (part.scale.in_lines)
    part.sensor = scan.sensor;
  part.viewpoint.axis = scan.viewpoint.axis;
  return part;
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
  const double layers = spread(quantile(heights, 0.25), quantile(heights, 0.75));
  return layers < clear_layers * whole && layers > exact_layers * whole ? layers
                                                                        : whole;
}

/// A median that does not jump from one large region to another: the geometric mean of
/// the quantiles around it.
double
middleOf(const std::vector<double>& deviations)
{
  constexpr double widest =
      2.5; // Another kind of surface counts as so many times the median
  const double median = quantile(deviations, 0.5);
  if (median == 0)
    return 0;
  double product = 1;
  for (const double share : {0.3, 0.4, 0.5, 0.6, 0.7})
    product *= std::clamp(quantile(deviations, share) / median, 1 / widest, widest);
  return median * std::pow(product, 0.2);
}

struct CoarseRegion {
  Indices sites;
  double deviation;
  double width; ///< A standard deviation too

  /// A crown of leaves is not, nor is a slab that holds both sides of a limb.
  bool
  isFlat() const
  {
    constexpr double most_of_width = 0.15;
    return deviation < most_of_width * width;
  }
};

std::vector<CoarseRegion>
findCoarseRegions(const Scan& scan, double tolerance)
{
  const std::size_t size = scan.rows.size();
  Settings settings;
  settings.tolerance = tolerance;
  // Enough for a deviation, where the scan has them to spare.
  settings.min_size = std::clamp<Index>(size / 30, 8, 40);
  PlanePlan plan = makePlan(settings, scan.scale, {tolerance / coarse_noises}, size);
  plan.stride = 1;
  plan.cell_size = chooseCellSize(plan.min_size, size);
  Sample sample = takeSample(scan, plan, {});
  estimateMissingNormals(sample.cloud, sample.graph);
  const PlaneEnergy energy = searchEnergy(sample.cloud, plan);
  Partition<PlaneEnergy> partition(energy, sample.graph, plan.penalties);
  iterate(partition, plan, {});
  return partition.examineRegions([&](Label /*label*/, const Indices& members) {
    Moments sums; // The region's own plane heeds the normals too
    for (const Index i : members)
      sums.add(scan.pointOf(i));
    const Plane plane = sums.plane();
    std::vector<double> heights;
    heights.reserve(members.size());
    for (const Index i : members)
      heights.push_back(plane.signedDistance(scan.pointOf(i)));
    return CoarseRegion{
        members, deviationOf(heights), std::sqrt(sums.principalAxes().variances[1])};
  });
}

/// The sampled sites that found no region may hold a face that is far noisier than the
/// rest, such as a distant wall. Adds its region.
void
addNoisyRegions(const Scan& scan,
                const Indices& sample,
                double usual,
                std::vector<CoarseRegion>& regions)
{
  constexpr double agreement = 1.6;
  Indices left = allIndices(sample.size());
  for (const CoarseRegion& region : regions)
    for (const Index i : region.sites)
      left[i] = no_index;
  left.erase(std::remove(left.begin(), left.end(), no_index), left.end());
  if (left.size() < std::max<double>(large_share * sample.size(), least_sites))
    return;
  // Patches of all the sites there show noise, but not a relief, such as windows.
  Points points;
  for (const Index i : left)
    std::copy_n(scan.sites().begin() + sample[i],
                sample[1] - sample[0],
                std::back_inserter(points));
  const double guess = measureScale(points).noise;
  if (guess <= noisier * usual)
    return;
  for (const CoarseRegion& region :
       findCoarseRegions(excerpt(scan, gather(sample, left)), coarse_noises * guess))
    if (!region.sites.empty() && region.deviation < agreement * guess)
      regions.push_back({gather(left, region.sites), region.deviation, region.width});
}

/// A large flat region that is clearly noisier than usual gives its noise to the sites
/// about it.
Buffer<float>
weighSites(const Scan& scan,
           const Indices& sample,
           double usual,
           const std::vector<CoarseRegion>& regions)
{
  Buffer<float> weights;
  for (const CoarseRegion& region : regions)
    if (region.sites.size() > large_share * sample.size() &&
        region.deviation > noisier * usual && region.isFlat()) {
      weights.resize(scan.rows.size(), 1);
      // The order jumps, so the sites between two samples may lie elsewhere.
      Eigen::AlignedBox3d box;
      for (const Index i : region.sites)
        box.extend(scan.pointOf(sample[i]));
      const auto weight = static_cast<float>(std::pow(usual / region.deviation, 2));
      for (const Index i : region.sites) {
        const std::size_t last = i + 1 < sample.size() ? sample[i + 1] : weights.size();
        for (Index site = sample[i > 0 ? i - 1 : 0]; site < last; ++site)
          if (box.squaredExteriorDistance(scan.pointOf(site)) <
              region.width * region.width)
            weights[site] = weight;
      }
    }
  return weights;
}

} // namespace

Noise
measureNoise(const Scan& scan, double guess)
{
  // Residuals of this share of the tolerance fill it, and would be larger in a wider.
  constexpr double filling = 0.33;
  constexpr int most_rounds = 3;
  const Indices sample = pickSample(scan);
  double tolerance = std::max(leastTolerance(scan.scale), coarse_noises * guess);
  if (scan.scale.is_clutter || sample.size() < least_sites || tolerance == 0)
    return {guess};
  const Scan thinned = excerpt(scan, sample);
  for (int round = 1;; ++round, tolerance *= 2) {
    std::vector<CoarseRegion> regions = findCoarseRegions(thinned, tolerance);
    std::vector<double> deviations;
    std::size_t in_flat = 0;
    for (const CoarseRegion& region : regions) {
      deviations.resize(deviations.size() + region.sites.size(), region.deviation);
      in_flat += region.isFlat() ? region.sites.size() : 0;
    }
    const double usual = deviations.empty() ? guess : middleOf(deviations);
    if (usual >= filling * tolerance && round < most_rounds)
      continue;
    // Residuals that grew with the tolerance are those of a round shape, not noise.
    if (round > 1 && 2 * in_flat < deviations.size())
      return {guess};
    if (usual == 0 || scan.scale.in_lines) // A lidar's noise hardly grows with range
      return {usual};
    addNoisyRegions(scan, sample, usual, regions);
    return {usual, weighSites(scan, sample, usual, regions)};
  }
}

} // namespace vsa_pcl
