// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/synthetic/shapes.h>

// What sensors at the origin see of a shape. None gives normals.

namespace vsa_pcl::synthetic {

enum class DepthNoise {
  white,   ///< Each pixel has its own
  smooth,  ///< Neighbouring pixels share theirs
  terraced ///< Depths are rounded to steps
};

/// An image of 4 by 3 that looks along z, line by line. Its error in depth has a
/// deviation of `noise` at a depth of 1, and grows with the square of the depth.
Sampling
depthFrame(
    const Shape& shape, int width, DepthNoise kind, double noise, std::mt19937& random);

/// A lidar that spins about z, with its rings from 15 degrees down to 15 up.
Sampling
sweep(const Shape& shape, int rings, double noise, std::mt19937& random);

/// A flight along x at this height, which scans across its track. It covers a square of
/// this side about the z axis, with about so many points.
Sampling
strip(const Shape& shape,
      double height,
      double side,
      int count,
      double noise,
      std::mt19937& random);

/// Appends a shape, moved.
void
place(Shape& scene, const Shape& shape, const Eigen::Affine3d& motion);

} // namespace vsa_pcl::synthetic
