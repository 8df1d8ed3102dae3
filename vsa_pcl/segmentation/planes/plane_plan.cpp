// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// A tolerance of so many deviations leaves out one Gaussian error in 150,000, and few
/// of a real sensor's, whose tails are longer.
constexpr double in_noise = 4.5;
/// With a count it leaves out nothing, and only weighs distances against normals.
constexpr double unit_in_noise = 4;
constexpr double samples_per_region = 32;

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
chooseTolerance(const Scale& scale, double noise, double deviations)
{
  const double tolerance = std::max(deviations * noise, leastTolerance(scale));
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
  double points = std::max(least_points * scale.thinning,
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
  // Fewer save little time. Scan lines are far denser along than across.
  const double quick_samples = scale.in_lines ? 16000 : 50000;
  constexpr double spacing_in_noise = 3;

  double most = plan.min_size / samples_per_region;
  if (plan.regions > 0)
    most = std::min(most, size / (4 * samples_per_region * plan.regions));
  const double for_noise =
      scale.spacing > 0 ? std::pow(spacing_in_noise * plan.noise / scale.spacing, 2)
                        : 0;
  return static_cast<Index>(std::max<double>(
      scale.thinning, std::min(most, std::max(size / quick_samples, for_noise))));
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

/// That of the things whose details count.
Scale
scaleOfThings(Scale scale)
{
  constexpr double house_spacings = 100;
  if (scale.for_buildings && scale.spacing > 0)
    scale.extent = std::min(scale.extent, house_spacings * scale.spacing);
  return scale;
}

void
boundTolerances(PlanePlan& plan, double bound, const Scale& scale)
{
  if (bound < plan.tolerance)
    plan.tolerance = usableTolerance(bound, scale);
  plan.max_tolerance = bound;
  for (float& weight : plan.weights)
    weight = std::max(weight, plan.leastWeight());
}

void
setPenalties(PlanePlan& plan)
{
  constexpr double region_share =
      0.9; // A smallest region of well-fitting points just pays
  constexpr double smooth_border = 0.035; // Smooths the borders of a clean cloud
  constexpr double warp = 0.15;
  constexpr double noise_margin = 1.3;
  constexpr double noise_of_normals = 0.005;

  plan.penalties.unassigned = 1;
  plan.penalties.border = chooseBorderPrice(plan.noise, plan.tolerance, smooth_border);
  plan.least_border = chooseBorderPrice(plan.noise, plan.tolerance, smooth_border / 3);
  plan.penalties.region = region_share * plan.minSamples();
  plan.penalties.smooth =
      noise_margin * std::pow(plan.noise / plan.tolerance, 2) + noise_of_normals;
  plan.warp = warp;
}

} // namespace

PlanePlan
makePlan(const Settings& settings, const Scale& scale, Noise noise, std::size_t size)
{
  // A rough ground does not make the smallest wall any larger.
  constexpr double most_warp = 1.5;
  const double deviations = settings.regions > 0 ? unit_in_noise : in_noise;
  const Scale things = scaleOfThings(scale);
  PlanePlan plan;
  plan.noise = noise.usual;
  plan.weights = std::move(noise.weights);
  plan.adapts = settings.tolerance == 0 && settings.regions == 0;
  plan.tolerance = settings.tolerance > 0
                       ? usableTolerance(settings.tolerance, scale)
                       : chooseTolerance(things, noise.usual, deviations);
  // The least tolerance may hold a site's noise already.
  for (float& weight : plan.weights)
    weight =
        plan.noise > 0
            ? static_cast<float>(std::min(
                  1.0,
                  weight * std::pow(plan.tolerance / (deviations * plan.noise), 2)))
            : 1;
  if (settings.max_tolerance > 0)
    boundTolerances(plan, settings.max_tolerance, scale);
  plan.spans_gaps = scale.in_lines || scale.thinning > 1;
  plan.limited = settings.tolerance > 0 || settings.regions == 0;
  plan.regions = settings.regions;
  const double for_size =
      settings.tolerance > 0
          ? plan.tolerance
          : std::min(plan.tolerance,
                     most_warp * chooseTolerance(things, scale.noise, deviations));
  plan.min_size = settings.min_size > 0
                      ? settings.min_size
                      : std::min(settings.max_size,
                                 chooseMinSize(things, for_size, size, plan.regions));
  // A radius is meant for the points as they stand.
  plan.stride = settings.neighbourhood.radius > 0 ? 1 : chooseStride(scale, plan, size);
  // With a count the fit comes first. On a scan line, a cell could turn a corner.
  if (plan.regions == 0 && !scale.in_lines)
    plan.cell_size = chooseCellSize(plan.minSamples(), size / plan.stride);
  setPenalties(plan);
  // With its noise and its borders, a face pays only from about 1.4 times the smallest
  // size. One that is as large as the user asks for stays, unless its neighbours take a
  // part of it.
  constexpr double most_of_smallest = 0.75;
  plan.keeps_smallest = settings.min_size > 0 && plan.regions == 0;
  if (plan.keeps_smallest)
    plan.penalties.unassigned_limit = most_of_smallest * plan.minSamples();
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
  constexpr double least_step = 2.2;
  PlanePlan plan;
  plan.noise = noise;
  plan.tolerance = std::max(in_noise * noise, least_tolerance);
  plan.adapts = true;
  plan.min_size =
      settings.min_size > 0
          ? settings.min_size
          : std::min(settings.max_size,
                     std::clamp<Index>(pixels / most_regions, least_size, usual_size));
  plan.stride = Image::quad_pixels;
  setPenalties(plan);
  plan.evidence = std::max(plan.penalties.region,
                           evidence * std::min(plan.min_size, usual_size) / usual_size);
  plan.least_step = least_step;
  return plan;
}

double
PlanePlan::toleratedNoise() const
{
  return tolerance / in_noise;
}

Index
chooseCellSize(Index min_samples, std::size_t samples)
{
  constexpr Index cells_per_region = 5;
  constexpr Index least_region = 24; // A smaller one needs all its points
  constexpr Index most_size = 16;
  constexpr std::size_t least_samples = 5000; // Fewer take next to no time anyway
  return min_samples >= least_region && samples >= least_samples
             ? std::min(min_samples / cells_per_region, most_size)
             : 1;
}

double
leastTolerance(const Scale& scale)
{
  constexpr double of_extent = 0.004;
  constexpr double in_spacings = 1.25; // A wide scan is not coarser for its width
  return std::min(of_extent * scale.extent, in_spacings * scale.spacing);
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
