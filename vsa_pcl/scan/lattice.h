// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/camera.h>

namespace vsa_pcl {

/// A camera at `eye` that looks about `ahead`, if the points form a lattice of pixels
/// for it. That needs no grid. They are distinct, and one may be a miss at the eye.
std::optional<Camera>
findLattice(const Points& points,
            const Eigen::Vector3d& eye,
            const Eigen::Vector3d& ahead);

} // namespace vsa_pcl
