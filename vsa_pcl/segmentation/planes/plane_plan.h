// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/prices.h>
#include <vsa_pcl/scan/scale.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// The user's settings for our method, with the gaps filled in from the cloud.
struct PlanePlan {
  /// The unit of distance in the energy, even where it is no limit
  double tolerance = 0;
  bool limited = true; ///< Whether points beyond the tolerance stay unassigned
  Index regions = 0;   ///< So many, or as many as pay their price if 0
  Index min_size = 1;  ///< In points
  Index stride = 1;    ///< The regions are found on a sample of one point in so many
  Prices prices;
  /// Prices::border while a count is met, where the fit comes first
  double least_border = 0;
  double warp = 0; ///< Prices::warp, for the last merge only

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
makePlan(const Settings& settings, const Scale& scale, std::size_t size);

/// The plan for a second try, on a cloud whose faces turned out to be warped.
PlanePlan
widenForWarp(PlanePlan plan, const Scale& scale, double tolerance);

} // namespace vsa_pcl
