// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/meshing/paper/corners.h>

namespace vsa_pcl {

/// Makes a face for each region with three or more corners, by sorting them by their
/// angle around its centre (Section 5.2). That gives the true outline only for a
/// star-shaped region. A face that deviates from its plane by more than rounding, in a
/// model of size `unit`, is triangulated.
Mesh
makeStarFaces(const std::vector<Corner>& corners,
              const std::vector<Plane>& proxies,
              double unit);

} // namespace vsa_pcl
