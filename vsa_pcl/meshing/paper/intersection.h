// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/plane.h>

namespace vsa_pcl {

/// The point nearest to the regions' planes, which for three is their intersection
/// (Section 5.1). Near-parallel planes would throw it far from `place`, where the
/// regions meet in the cloud: the further beyond the regions' own size, the more it is
/// held back.
Eigen::Vector3d
intersectPlanes(const std::vector<Plane>& proxies,
                const Labels& regions,
                const Eigen::Vector3d& place);

} // namespace vsa_pcl
