// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/penalties.h>
#include <vsa_pcl/partition/plane_energy.h>
#include <vsa_pcl/scan/noise.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// The user's settings for our method, with the gaps filled in from the cloud.
struct PlanePlan {
  /// The unit of distance in the energy, even where it is no limit
  double tolerance = 0;
  double max_tolerance = unlimited; ///< No site's tolerance is widened beyond it
  Buffer<float> weights;            ///< Of the sites or cells: see Cloud
  double noise = 0;                 ///< At a weight of 1
  double relief = 1;                ///< Of the ImageSpace, if the sites are in one
  bool adapts = false; ///< Whether each region may widen the tolerance of its sites
  bool limited = true; ///< Whether points beyond the tolerance stay unassigned
  Index regions = 0;   ///< So many, or as many as pay their price if 0
  Index min_size = 1;  ///< In points
  Index stride = 1;    ///< The regions are found on a sample of one point in so many
  Index cell_size = 1; ///< And on cells of about so many samples
  /// Whether the sample is meant to cross gaps: between scan lines, clumps or terraces
  bool spans_gaps = false;
  bool keeps_smallest = false; ///< Whether a face of `min_size` stays at any price
  Penalties penalties;
  /// Penalties::border while a count is met, where the fit comes first
  double least_border = 0;
  /// What a region must save in all, where a point may count for more than its
  /// tolerance
  double evidence = 0;
  double least_step =
      unlimited;   ///< In noises: such a step between two regions is no warp
  double warp = 0; ///< Penalties::warp, for the last merge only

  float
  weight(Index site) const
  {
    return weights.empty() ? 1 : weights[site];
  }

  double
  toleranceAt(Index site) const
  {
    return tolerance / std::sqrt(weight(site));
  }

  /// The weight at which a site's tolerance is `max_tolerance`.
  float
  leastWeight() const
  {
    return static_cast<float>(std::pow(tolerance / max_tolerance, 2));
  }

  /// The most that the tolerance would have been chosen for.
  double
  toleratedNoise() const;

  /// The smallest region, in samples.
  Index
  minSamples() const
  {
    return (min_size + stride - 1) / stride;
  }
};

/// For a cloud of `size` distinct points. Throws std::invalid_argument for a tolerance
/// that is too fine.
PlanePlan
makePlan(const Settings& settings, const Scale& scale, Noise noise, std::size_t size);

/// For the cells of a depth frame, in its ImageSpace, with no tolerance or count in the
/// settings.
PlanePlan
makeFramePlan(const Settings& settings, Index pixels, double noise);

/// For a sample of so many points.
Index
chooseCellSize(Index min_samples, std::size_t samples);

/// A clean curved part has no noise, and needs a tolerance too.
double
leastTolerance(const Scale& scale);

/// The energy with which the regions are found. The cloud must outlive it.
PlaneEnergy
searchEnergy(const Cloud& cloud, const PlanePlan& plan);

} // namespace vsa_pcl
