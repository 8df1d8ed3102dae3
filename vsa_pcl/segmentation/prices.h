// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <limits>

namespace vsa_pcl {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// What a partition pays beside its regions' errors. With the defaults, which are the
/// paper's, every point must have a region, and one region fewer is worth any error.
struct Prices {
  double unassigned = unlimited; ///< For each point without a region
  double border = 0;             ///< For each edge of the graph between two regions
  double region = unlimited;     ///< For each region
  double max_error = unlimited;  ///< No move takes a region's error above this: eta
};

} // namespace vsa_pcl
