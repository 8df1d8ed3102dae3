// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/synthetic/shapes.h>
#include <vsa_pcl/geometry/angles.h>

// Surfaces of revolution about z, and simulated scans of them.

namespace vsa_pcl::synthetic {

/// A line or a circular arc in a profile. Its coordinates are the distance from the
/// axis and the height. The material lies on its left.
struct Stroke {
  Eigen::Vector2d from;
  Eigen::Vector2d to;
  double turn = 0; ///< By how much its direction turns to the left, in radians
};

using Profile = std::vector<Stroke>;

/// Returns a ring with a chamfer of 3 below, a fillet of radius 4 above, and a bore.
/// Its outer radius is 20, its bore's is 8, and its height is 24.
Profile
bushing();

/// Returns the volume that a closed profile encloses in a full turn.
double
volumeOf(const Profile& profile);

/// Samples a profile that is turned through `arc`, uniformly at random. Each stroke is
/// a face. The points have Gaussian noise along their normals, but get no normals.
Sampling
scanTurned(const Profile& profile,
           std::size_t count,
           double noise,
           std::mt19937& random,
           double arc = full_turn);

} // namespace vsa_pcl::synthetic
