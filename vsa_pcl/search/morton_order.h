// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl {

/// Returns the rows of the valid points, sorted along a Morton (Z-order) curve. Equal
/// points are consecutive and in the order of their rows. Nothing else depends on the
/// order of the input.
Indices
mortonOrder(const VectorView& points);

/// The curve follows an octree that is fixed in space, and that halves a cube along z,
/// then y, then x. Returns the rank of the split that separates two distinct points,
/// which is the higher the nearer it is to the root.
int
mortonSplit(const Eigen::Vector3f& a, const Eigen::Vector3f& b);

} // namespace vsa_pcl
