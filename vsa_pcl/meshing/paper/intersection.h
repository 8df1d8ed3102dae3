// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/plane.h>

namespace vsa_pcl {

/// Returns the least-squares point of the regions' planes, which for three planes is
/// their intersection (Section 5.1). Near-parallel planes would put it far from
/// `place`, where the regions meet in the cloud. So a displacement that exceeds the
/// regions' own size is damped, and the more so the larger it is.
Eigen::Vector3d
intersectPlanes(const std::vector<Plane>& proxies,
                const Labels& regions,
                const Eigen::Vector3d& place);

} // namespace vsa_pcl
