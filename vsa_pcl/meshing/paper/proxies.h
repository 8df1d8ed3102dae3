// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl {

/// The paper's (C, N): a region's centre and unit normal.
struct ProxyPlane {
  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  Eigen::Vector3d normal = Eigen::Vector3d::Zero(); ///< Zero if the region has no plane
};

/// The least-squares plane of each region, about `origin`. It faces the way most of the
/// region's normals do, or else the viewpoint. Points on one line leave the plane to
/// their normals; without any, the region has none.
std::vector<ProxyPlane>
fitProxies(const CloudView& cloud,
           const Labels& labels,
           const Eigen::Vector3d& origin,
           const Eigen::Vector3d& viewpoint);

} // namespace vsa_pcl
