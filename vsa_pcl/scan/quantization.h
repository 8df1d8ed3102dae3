// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/leaves.h>

namespace vsa_pcl {

/// Depths that were rounded to levels, as a camera's disparities or a raster's heights
/// are. A surface then falls into parallel layers that are exactly flat.
struct Quantization {
  Eigen::Vector3f direction = Eigen::Vector3f::UnitZ();
  /// For each leaf, the distance between the levels at its depth, or zero.
  Buffer<float> quanta;
};

/// It needs no viewpoint, and it holds after a voxel filter that is finer than the
/// levels.
Quantization
findQuantization(const Points& points, const Leaves& leaves);

} // namespace vsa_pcl
