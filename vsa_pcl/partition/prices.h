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
  /// On a large face a slight warp adds up to more than a region's price, but a person
  /// still sees one wall. So regions that are rougher than `smooth` on each point may
  /// be merged for up to `warp` more on each point of the smaller one.
  double warp = 0;
  double smooth = 0;
  /// A region stays at any price if so many of its points would have none without it.
  double needed_by = unlimited;
};

} // namespace vsa_pcl
