// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// A tolerance of so many deviations leaves out one Gaussian error in 150,000, and few
/// of a real sensor's, whose tails are longer.
constexpr double in_noise = 4.5;
/// With a count it leaves out nothing, and only weighs distances against normals.
constexpr double unit_in_noise = 4;

double
usableTolerance(double tolerance, const Scale& scale)
{
  constexpr double finest = 1e-7; // Of the extent
  constexpr double coarsest = 1e3;
  require(
      tolerance >= finest * scale.extent,
      "The distance threshold is under a ten-millionth of the cloud's extent, which "
      "its floats can't resolve.");
  return std::min(tolerance, scale.extent > 0 ? coarsest * scale.extent : 1);
}

/// The smallest face has enough points not to lie on a plane by chance, and is wider
/// than its tolerance by enough to tell it from a bump. Where that takes more points,
/// each counts for less.
void
chooseMinSize(PlanePlan& plan,
              const Settings& settings,
              double size,
              const Buffer<LocalScale>& scales)
{
  constexpr double side_in_tolerances = 4.2;
  constexpr double usual_points = 30;
  constexpr double least_points = 8; // In a tiny cloud
  constexpr double usual_of_cloud = 0.005;
  constexpr double most_of_cloud = 0.02;
  constexpr double most_of_mean_region = 0.25;
  plan.masses.resize(scales.size(), 1);
  plan.min_size = plan.least_points = settings.min_size;
  if (settings.min_size > 0)
    return;
  double most =
      std::min<double>(settings.max_size, std::max(least_points, most_of_cloud * size));
  if (plan.regions > 0)
    most = std::min(most, std::max(3.0, most_of_mean_region * size / plan.regions));
  plan.min_size = static_cast<Index>(
      std::min({usual_points, most, std::max(least_points, usual_of_cloud * size)}));
  forEachIndex(plan.masses.size(), [&](Index n) {
    const double side = side_in_tolerances * plan.toleranceAt(n) / scales[n].spacing;
    plan.masses[n] = static_cast<float>(
        plan.min_size / std::clamp<double>(side * side, plan.min_size, most));
  });
  plan.least_points = static_cast<Index>(
      plan.min_size / *std::max_element(plan.masses.begin(), plan.masses.end()));
}

/// Cutting a noisy face into an upper and a lower layer saves 0.64 of its variance on
/// each point, and cuts about 2.4 edges of each. The border price keeps that from
/// paying.
double
chooseBorderPrice(double noise, double tolerance, double least)
{
  constexpr double most = 0.15; // More would outweigh the distances
  return std::clamp(0.5 * std::pow(noise / tolerance, 2), least, most);
}

void
setPenalties(PlanePlan& plan)
{
  // A smallest region of well-fitting points just pays.
  constexpr double region_share = 0.8;
  constexpr double smooth_border = 0.035; // Smooths the borders of a clean cloud
  plan.penalties.unassigned = 1;
  plan.penalties.border = chooseBorderPrice(plan.noise, plan.tolerance, smooth_border);
  plan.least_border = chooseBorderPrice(plan.noise, plan.tolerance, smooth_border / 3);
  plan.penalties.region = region_share * plan.min_size;
}

} // namespace

float
meanGivenNoise(const Settings& settings, const Scan& scan, Index first, Index end)
{
  float sum = 0;
  for (Index site = first; site < end; ++site)
    sum += settings.noise[scan.rows[scan.isMiss(site) ? 0 : site]];
  return sum / (end - first);
}

PlanePlan
makePlan(const Settings& settings,
         const Scan& scan,
         const Buffer<LocalScale>& scales,
         double least_in_noise)
{
  const double deviations = settings.regions > 0 ? unit_in_noise : in_noise;
  PlanePlan plan;
  plan.noise =
      quantile(scales, 0.5, [](const LocalScale& scale) { return scale.noise; });
  plan.adapts = settings.tolerance == 0 && settings.regions == 0;
  plan.limited = settings.tolerance > 0 || settings.regions == 0;
  plan.regions = settings.regions;
  plan.tolerance = settings.tolerance > 0
                       ? usableTolerance(settings.tolerance, scan.scale)
                   : plan.noise > 0 ? deviations * plan.noise
                                    : 1;

  if (settings.max_tolerance > 0)
    plan.max_tolerance = usableTolerance(settings.max_tolerance, scan.scale);
  plan.tolerance = std::min(plan.tolerance, plan.max_tolerance);
  plan.weights.resize(scales.size(), 1);
  if (settings.tolerance == 0 && plan.noise > 0 &&
      (plan.adapts || !settings.noise.empty()))
    forEachIndex(scales.size(), [&](Index n) {
      const auto ratio =
          static_cast<float>(plan.tolerance / (deviations * scales[n].noise));
      plan.weights[n] =
          std::clamp(ratio * ratio, std::max(plan.leastWeight(), 1e-12F), 1e12F);
    });
  else if (settings.tolerance > 0 && least_in_noise > 0)
    forEachIndex(scales.size(), [&](Index n) {
      const double ratio = plan.tolerance / (least_in_noise * scales[n].noise);
      plan.weights[n] = static_cast<float>(std::min(ratio * ratio, 1.0));
    });
  chooseMinSize(plan, settings, scan.rows.size(), scales);
  setPenalties(plan);

  // With its noise and its borders, a face pays only from about 1.4 times the smallest
  // size. One that is as large as the user asks for stays, unless its neighbours take a
  // part of it.
  constexpr double most_of_smallest = 0.75;
  plan.keeps_smallest = settings.min_size > 0 && plan.regions == 0;
  if (plan.keeps_smallest)
    plan.penalties.unassigned_limit = most_of_smallest * plan.min_size;
  return plan;
}

PlanePlan
makeFramePlan(const Settings& settings, Index pixels, double noise)
{
  constexpr Index usual_size = 60;    // About 8 by 8 pixels
  constexpr Index most_regions = 600; // A small image gets less
  constexpr Index least_size = 8;
  // In pixels, or about 6 in depth. A clean curved part needs a tolerance too.
  // A small image has wider pixels, and gets less.
  const double least_tolerance = std::min(1.3, std::sqrt(pixels) / 200);
  // A face of the usual size must stand about 2.5 tolerances clear of its neighbours.
  constexpr double evidence = 100;

  PlanePlan plan;
  plan.noise = noise;
  plan.tolerance = std::max(in_noise * noise, least_tolerance);
  plan.adapts = true;
  plan.least_points =
      settings.min_size > 0
          ? settings.min_size
          : std::min(settings.max_size,
                     std::clamp<Index>(pixels / most_regions, least_size, usual_size));
  plan.min_size = (plan.least_points + Image::quad_pixels - 1) / Image::quad_pixels;
  setPenalties(plan);
  plan.evidence =
      std::max(plan.penalties.region,
               evidence * std::min(plan.least_points, usual_size) / usual_size);

  return plan;
}

double
PlanePlan::toleratedNoise() const
{
  return tolerance / in_noise;
}

PlaneEnergy
searchEnergy(const Cloud& cloud, const PlanePlan& plan)
{
  // A normal at right angles to the plane costs as much as a third of a tolerance of
  // distance. That keeps a plane from running on across the next face, and lets noisy
  // normals decide nothing else.
  constexpr double normal_weight = 0.1;
  return {cloud, plan.tolerance, normal_weight};
}

} // namespace vsa_pcl
