// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <limits>

namespace vsa_pcl {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The penalties that a partition's cost adds to the errors of its regions, and the
/// limits on its operations. The defaults are the paper's: every point must have a
/// region, and removing a region is worth any increase in error.
struct Penalties {
  double unassigned = unlimited; ///< The penalty for each unassigned point
  /// The smoothness term: the penalty for each graph edge between two regions.
  double border = 0;
  /// The penalty for each region, also known as a label cost.
  double region = unlimited;
  /// The paper's eta: no operation may raise a region's error above it.
  double max_error = unlimited;
  /// A region is never dissolved if at least this many of its points would
  /// become unassigned.
  double unassigned_limit = unlimited;
};

} // namespace vsa_pcl
