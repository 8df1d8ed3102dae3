// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// Returns a polygon with few edges that follows the contour: along its creases, and
/// elsewhere along fitted lines. An edge is aligned with the dominant direction if its
/// error bound allows. Bevels are removed, collinear runs are joined, and the vertices
/// are where consecutive lines intersect. The polygon may intersect itself.
Outline
simplifyContour(const Contour& contour, const Eigen::Vector2d& dominant_direction);

} // namespace vsa_pcl
