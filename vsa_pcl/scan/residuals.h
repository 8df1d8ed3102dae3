// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/clusters.h>

namespace vsa_pcl {

/// What a leaf's cluster tells of the noise there.
struct Residual {
  float noise = 0;     ///< A standard deviation
  float with_warp = 0; ///< The same about the plane of the whole cluster
  float trust = 0;     ///< From 0 to 1, which takes a wide cluster of many points
};

/// It is measured in windows of about a thousand points, since the noise may change
/// across a face. All is zero for a cluster that is no surface.
Buffer<Residual>
measureResiduals(const Points& points, const Leaves& leaves, const Clusters& clusters);

} // namespace vsa_pcl
