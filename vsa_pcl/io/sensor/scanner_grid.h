// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <Eigen/Core>

#include <functional>
#include <optional>

// A terrestrial scanner turns by equal angles between the lines of its grid. Seen from
// the scanner, and from nowhere else, points at equal steps of the grid are therefore
// equal angles apart, whatever their ranges. This tells where the scanner stood.
namespace vsa_pcl::io {

struct ScannerGrid {
  std::size_t columns;
  std::size_t rows;
  /// Returns a point by its index, column after column. It is NaN without a return.
  std::function<Eigen::Vector3d(std::size_t)> point;
};

/// How the grid looks from a position. Both values are medians over triples of points.
struct GridView {
  /// |a - b| / (a + b) for the two angles of a triple. It is near 0 from the scanner.
  double asymmetry = 0;
  double angle = 0; ///< a + b, in radians
};

/// Returns nothing if the grid has too few valid points to tell.
std::optional<GridView>
viewGridFrom(const ScannerGrid& grid, const Eigen::Vector3d& position);

} // namespace vsa_pcl::io
