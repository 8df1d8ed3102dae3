// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// Polyline simplification: cuts the contour from surfel `first` to `last` into few
/// runs, each with a least-squares line that fits within the error bounds. The
/// Douglas-Peucker algorithm proposes break points, and dynamic programming chooses
/// among them. Runs that are parallel or orthogonal to the dominant direction are
/// preferred, unless that is zero. Points fall short of a true edge, so each line moves
/// out to the outer points, by up to `margin` spacings.
std::vector<Run>
fitRuns(const Contour& contour,
        Index first,
        Index last,
        const Eigen::Vector2d& dominant_direction,
        double margin);

} // namespace vsa_pcl
