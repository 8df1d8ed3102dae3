// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

namespace vsa_pcl {

double
squaredDistance(const Eigen::Vector3d& point,
                const Vertices& vertices,
                const Indices& triangle);

/// Whether two triangles that don't cross are nearer than `gap`. If they share a
/// vertex, it asks whether a side of one lies on the other.
bool
doGraze(const Vertices& vertices,
        const Indices& first,
        const Indices& second,
        double gap);

} // namespace vsa_pcl
