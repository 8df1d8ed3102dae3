// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// A polygon of few sides that follows the contour: along its creases, and elsewhere
/// along lines that are fitted to it. A side takes the main direction,
/// if it can within its error bound. The polygon may cross itself.
Outline
simplifyContour(const Contour& contour, const Eigen::Vector2d& dominant_direction);

} // namespace vsa_pcl
