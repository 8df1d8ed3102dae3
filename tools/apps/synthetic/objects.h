// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/synthetic/sensors.h>

// Things that stand on a floor or a table, with z up.

namespace vsa_pcl::synthetic {

/// Returns a horizontal square about the z axis, facing up.
Shape
squareFloor(double side);

/// Returns a box with no underside, which stands on a place and is turned about it.
Shape
carton(const Eigen::Vector3d& sizes, const Eigen::Vector3d& foot, double degrees);

/// Returns the motion that takes a scene into the coordinates of an upright camera.
Eigen::Affine3d
lookFrom(const Eigen::Vector3d& eye, const Eigen::Vector3d& target);

/// Returns one depth frame of some shapes.
Sampling
viewShapes(const std::vector<Shape>& shapes,
           const Eigen::Affine3d& camera,
           DepthNoise kind,
           std::mt19937& random);

} // namespace vsa_pcl::synthetic
