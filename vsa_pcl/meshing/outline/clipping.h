// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// Clips rings against each other by the positive winding rule: returns the outlines of
/// the area whose winding number is positive. So a clockwise ring subtracts its area,
/// and rings may intersect. Each edge keeps the attributes of the input edge that it
/// lies on. Components that are no wider than `sliver_width` are dropped.
std::vector<Outline>
clipByWinding(const std::vector<Outline>& rings, double sliver_width);

} // namespace vsa_pcl
