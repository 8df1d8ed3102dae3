// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl {

/// The rows of the valid points, along a Morton curve. Equal points stand side by side,
/// in the order of their rows; nothing else depends on the order of the input.
Indices
mortonOrder(const VectorView& points);

} // namespace vsa_pcl
