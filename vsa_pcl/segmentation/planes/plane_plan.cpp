// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

double
usableTolerance(double tolerance, const Scale& scale)
{
  constexpr double finest = 1e-6; // Of the extent
  constexpr double coarsest = 1e3;
  require(tolerance >= finest * scale.extent,
          "The distance threshold is under a millionth of the cloud's extent, which "
          "its floats can't resolve.");
  return std::min(tolerance, scale.extent > 0 ? coarsest * scale.extent : 1);
}

double
chooseTolerance(const Scale& scale)
{
  constexpr double in_noise = 4; // Leaves out one Gaussian error in 16,000
  // Real walls and scanners warp by more than their noise, and a clean curved part has
  // none. A wide scan is not coarser for its width, so the spacing bounds this.
  constexpr double of_extent = 0.004;
  constexpr double in_spacings = 1.25;

  const double tolerance =
      std::max(in_noise * scale.noise,
               std::min(of_extent * scale.extent, in_spacings * scale.spacing));
  return tolerance > 0 ? tolerance
                       : 1; // No surface at all: any tolerance finds nothing
}

/// The points on a square that a person would still call a face: not lost in the whole,
/// and wider than the tolerance by enough to tell a plane from a bump.
Index
chooseMinSize(const Scale& scale, double tolerance, std::size_t size, Index regions)
{
  constexpr double of_extent = 0.02;
  constexpr double least_tolerances = 4;
  constexpr double most_tolerances = 8;
  constexpr double least_points = 8; // Fewer lie on some plane by chance
  constexpr double most_of_cloud = 1.0 / 300;
  constexpr double most_of_mean_region = 0.25;

  const double side = std::clamp(of_extent * scale.extent,
                                 least_tolerances * tolerance,
                                 most_tolerances * tolerance);
  const double on_square = scale.spacing > 0 ? std::pow(side / scale.spacing, 2) : 0;
  // Amid nothing but clutter, only a large face stands out.
  const double most = most_of_cloud * size;
  double points = std::max(least_points * scale.clump,
                           scale.is_clutter ? most / 3 : std::min(on_square, most));
  if (regions > 0)
    points = std::min(points, std::max(3.0, most_of_mean_region * size / regions));
  return static_cast<Index>(points);
}

/// Thins the cloud as far as the smallest region allows, for speed, and so that
/// neighbours reach across the noise and a depth camera's steps.
Index
chooseStride(const Scale& scale, const PlanePlan& plan, std::size_t size)
{
  constexpr double samples_per_region = 32;
  constexpr double quick_samples = 50000; // Fewer save little time
  constexpr double spacing_in_noise = 3;

  double most = plan.min_size / samples_per_region;
  if (plan.regions > 0)
    most = std::min(most, size / (4 * samples_per_region * plan.regions));
  const double for_noise =
      scale.spacing > 0 ? std::pow(spacing_in_noise * scale.noise / scale.spacing, 2)
                        : 0;
  return static_cast<Index>(std::max<double>(
      scale.clump, std::min(most, std::max(size / quick_samples, for_noise))));
}

/// Cutting a noisy face into an upper and a lower layer saves 0.64 of its variance on
/// each point, and cuts about 2.4 edges of each. The border price keeps that from
/// paying.
double
chooseBorderPrice(const Scale& scale, double tolerance, double least)
{
  constexpr double most = 0.15; // More would outweigh the distances
  return std::clamp(0.5 * std::pow(scale.noise / tolerance, 2), least, most);
}

void
setPrices(PlanePlan& plan, const Scale& scale)
{
  constexpr double region_share =
      0.9; // A smallest region of well-fitting points just pays
  constexpr double smooth_border = 0.035; // Smooths the borders of a clean cloud
  constexpr double warp = 0.15;
  constexpr double noise_margin = 1.3;
  constexpr double noise_of_normals = 0.005;

  plan.prices.unassigned = 1;
  plan.prices.border = chooseBorderPrice(scale, plan.tolerance, smooth_border);
  plan.least_border = chooseBorderPrice(scale, plan.tolerance, smooth_border / 3);
  plan.prices.region = region_share * plan.minSamples();
  // A depth camera's terraces only seem smooth.
  plan.prices.smooth =
      scale.in_steps
          ? -unlimited
          : noise_margin * std::pow(scale.noise / plan.tolerance, 2) + noise_of_normals;
  plan.warp = warp;
}

} // namespace

PlanePlan
makePlan(const Settings& settings, const Scale& scale, std::size_t size)
{
  PlanePlan plan;
  plan.tolerance = settings.tolerance > 0 ? usableTolerance(settings.tolerance, scale)
                                          : chooseTolerance(scale);
  plan.limited = settings.tolerance > 0 || settings.regions == 0;
  plan.regions = settings.regions;
  plan.min_size =
      settings.min_size > 0
          ? settings.min_size
          : std::min(settings.max_size,
                     chooseMinSize(scale, plan.tolerance, size, plan.regions));
  // A radius is meant for the points as they stand.
  plan.stride = settings.neighbourhood.radius > 0 ? 1 : chooseStride(scale, plan, size);
  setPrices(plan, scale);
  return plan;
}

PlanePlan
widenForWarp(PlanePlan plan, const Scale& scale, double tolerance)
{
  constexpr double warp = 0.4; // Whatever stays well within the tolerance

  plan.tolerance = tolerance;
  setPrices(plan, scale);
  plan.prices.smooth = -unlimited;
  plan.warp = warp;
  return plan;
}

} // namespace vsa_pcl
