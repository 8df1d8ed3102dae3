// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// Guesses the up direction of a scan that seems to be in a camera's coordinates,
/// looking along z with y down. It is the normal of the floor or a table, or else -y.
/// Returns nothing for any other scan.
std::optional<Eigen::Vector3d>
findCamerasUp(const Scan& scan, const Regions& regions);

} // namespace vsa_pcl
