// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// The outlines of the area that the rings wind round anticlockwise more often than
/// clockwise. So a clockwise ring cuts away, and rings may cross. Each side is what it
/// was in its ring. Pieces that are no wider than `crumb` are left out.
std::vector<Outline>
clipByWinding(const std::vector<Outline>& rings, double sliver_width);

} // namespace vsa_pcl
