// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/angles.h>
#include <vsa_pcl/geometry/upright.h>

namespace vsa_pcl {

/// How a plane lies, in degrees. Bearings run clockwise from north, which is y once the
/// shortest rotation has taken the up direction to z.
struct Attitude {
  double slope = 0;
  double dip_direction = 0; ///< The way downhill
  /// The same, but a wall has no clear upper side, so there it follows the normal.
  double azimuth = 0;
};

/// Both vectors have unit length. A normal of NaN gives NaN.
inline Attitude
attitudeOf(const Eigen::Vector3d& normal, const Eigen::Vector3d& up)
{
  constexpr double degree = full_turn / 360;
  constexpr double steepest_roof = 85;
  const Eigen::Vector3d turned = turnUpright(up) * normal;
  const auto bearingOf = [&](double sign) {
    return std::fmod(std::atan2(sign * turned.x(), sign * turned.y()) / degree + 360,
                     360);
  };
  const double slope =
      std::atan2(turned.head<2>().norm(), std::abs(turned.z())) / degree;
  const double downhill = bearingOf(turned.z() < 0 ? -1 : 1);
  return {slope, downhill, slope <= steepest_roof ? downhill : bearingOf(1)};
}

} // namespace vsa_pcl
