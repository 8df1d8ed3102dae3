// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/meshing/paper/corners.h>

namespace vsa_pcl {

/// Section 5.2: a face for each region with three or more corners, which are sorted
/// around its centre. That is the true outline only for a star-shaped region. A face
/// that is off its plane by more than rounding, at a model of size `unit`, is cut into
/// triangles.
Mesh
makeStarFaces(const std::vector<Corner>& corners,
              const std::vector<Plane>& proxies,
              double unit);

} // namespace vsa_pcl
