// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/penalties.h>
#include <vsa_pcl/partition/plane_energy.h>
#include <vsa_pcl/scan/local_scale.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// The user's settings for our method, with the gaps filled in from the cloud.
struct PlanePlan {
  /// The unit of distance in the energy, even where it is no limit
  double tolerance = 0;
  double max_tolerance = unlimited; ///< No site's tolerance is widened beyond it
  Buffer<float> weights;            ///< Of the leaves or cells: see Cloud
  Buffer<float> masses;             ///< What each point of a leaf counts for
  double noise = 0;                 ///< At a weight of 1
  double relief = 1;                ///< Of the ImageSpace, if the sites are in one
  bool adapts = false;    ///< Whether each region may widen the tolerance of its sites
  bool limited = true;    ///< Whether points beyond the tolerance stay unassigned
  Index regions = 0;      ///< So many, or as many as pay their price if 0
  Index min_size = 1;     ///< In the sizes of Cell
  Index least_points = 1; ///< The fewest points that can make up that size
  bool keeps_smallest = false; ///< Whether a face of `min_size` stays at any price
  Penalties penalties;
  /// Penalties::border while a count is met, where the fit comes first
  double least_border = 0;
  /// What a region must save in all, where a point may count for more than its
  /// tolerance
  double evidence = 0;

  float
  weight(Index site) const
  {
    return weights.empty() ? 1 : weights[site];
  }

  /// A node for so many points of a leaf or a cell.
  Cell
  cellOf(Index leaf, Index count, Index shape) const
  {
    const auto points = static_cast<float>(count);
    return {count, masses[leaf] * points, masses[leaf] * std::sqrt(points), shape};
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
};

/// The mean of the user's noise over a range of sites.
float
meanGivenNoise(const Settings& settings, const Scan& scan, Index first, Index end);

/// For the leaves or cells of a scan, which have these scales. Where the user's
/// tolerance is under `least_in_noise` deviations, the weights widen it to that. Throws
/// std::invalid_argument for a tolerance that is too fine.
PlanePlan
makePlan(const Settings& settings,
         const Scan& scan,
         const Buffer<LocalScale>& scales,
         double least_in_noise = 0);

/// For the cells of a depth frame, in its ImageSpace. It ignores a tolerance or a
/// count.
PlanePlan
makeFramePlan(const Settings& settings, Index pixels, double noise);

/// The energy with which the regions are found. The cloud must outlive it.
PlaneEnergy
searchEnergy(const Cloud& cloud, const PlanePlan& plan);

} // namespace vsa_pcl
