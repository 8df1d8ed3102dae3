// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <vector>

namespace vsa_pcl {

constexpr double full_turn = 2 * static_cast<double>(EIGEN_PI);

inline double
angleOf(const Eigen::Vector2d& direction)
{
  return std::atan2(direction.y(), direction.x());
}

/// An anticlockwise range of angles, in radians.
struct AngleRange {
  /// How far an angle lies beyond the start. One outside the range is measured from the
  /// nearer end, so the result may be negative.
  double
  offsetOf(double angle) const
  {
    return std::remainder(angle - start - size / 2, full_turn) + size / 2;
  }

  double start = 0;
  double size = full_turn;
};

/// The shortest range that holds the angles, which are from -pi to pi, but for a share
/// of `outliers`. It is a full turn if the gap is no wider than random sampling leaves.
inline AngleRange
findAngleRange(std::vector<double> angles, double outliers = 0)
{
  // The widest of n random gaps exceeds ln(n) + 6 mean gaps once in 400 times.
  constexpr double margin = 6;
  std::sort(angles.begin(), angles.end());
  const auto skipped = static_cast<std::size_t>(outliers * angles.size());
  AngleRange range;
  for (std::size_t first = 0; first < angles.size(); ++first) {
    const std::size_t last = first + angles.size() - 1 - skipped;
    if (const double size = angles[last % angles.size()] - angles[first] +
                            (last < angles.size() ? 0 : full_turn);
        size < range.size)
      range = {angles[first], size};
  }
  const auto count = static_cast<double>(angles.size());
  if (full_turn - range.size <
      (std::log(count) + margin + 2 * skipped) * range.size / count)
    range.size = full_turn;
  return range;
}

} // namespace vsa_pcl
