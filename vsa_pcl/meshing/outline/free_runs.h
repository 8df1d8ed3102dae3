// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// Cuts a stretch of a contour into few runs, each with the line that fits it within
/// the error bounds. Runs along or across the main direction are preferred, if that is
/// not zero. Points fall short of a true edge, so a line moves out to the outer ones,
/// by up to `margin` spacings.
std::vector<Run>
fitRuns(const Contour& contour,
        Index first,
        Index last,
        const Eigen::Vector2d& dominant_direction,
        double margin);

} // namespace vsa_pcl
