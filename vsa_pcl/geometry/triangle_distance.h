// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

namespace vsa_pcl {

double
squaredDistance(const Eigen::Vector3d& point,
                const Vertices& vertices,
                const Indices& triangle);

/// Whether two triangles that don't cross, and share no vertex, are nearer than `gap`.
bool
doGraze(const Vertices& vertices,
        const Indices& first,
        const Indices& second,
        double gap);

} // namespace vsa_pcl
