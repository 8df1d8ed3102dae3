// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl {

/// Returns the rows of the valid points, sorted along a Morton (Z-order) curve. Equal
/// points are consecutive and in the order of their rows. Nothing else depends on the
/// order of the input.
Indices
mortonOrder(const VectorView& points);

} // namespace vsa_pcl
