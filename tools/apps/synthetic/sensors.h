// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/synthetic/shapes.h>

// Simulated sensors, which scan a shape from the origin. None of them gives normals.

namespace vsa_pcl::synthetic {

enum class DepthNoise {
  white,   ///< Independent for each pixel
  smooth,  ///< Correlated between adjacent pixels
  terraced ///< Quantized into steps of depth
};

/// Simulates a 4:3 depth camera that looks along z. The points are in row-major order.
/// The depth error has a standard deviation of `noise` at a depth of 1, and grows with
/// the square of the depth.
Sampling
depthFrame(
    const Shape& shape, int width, DepthNoise kind, double noise, std::mt19937& random);

/// Simulates a lidar that spins about z, with rings at elevations from -15 to
/// 15 degrees.
Sampling
sweep(const Shape& shape, int rings, double noise, std::mt19937& random);

/// Simulates an airborne lidar that flies along x at `height` and scans across its
/// track. It covers a square of the given side, centred on the z axis, with about
/// `count` points.
Sampling
strip(const Shape& shape,
      double height,
      double side,
      int count,
      double noise,
      std::mt19937& random);

/// Simulates a terrestrial scanner, with so many degrees between its rays. Its points
/// are far denser nearby and overhead than elsewhere.
Sampling
station(const Shape& shape, double degrees, double noise, std::mt19937& random);

/// As pcl::VoxelGrid: the mean of the points in each cube. It belongs to the face that
/// most of them lie on.
Sampling
filterByVoxels(const Sampling& model, double side);

/// As pcl::RandomSample.
Sampling
keepShare(const Sampling& model, double share, std::mt19937& random);

/// Appends a transformed copy of a shape to the scene.
void
place(Shape& scene, const Shape& shape, const Eigen::Affine3d& motion);

} // namespace vsa_pcl::synthetic
