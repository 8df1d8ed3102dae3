// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

namespace vsa_pcl::solid {

/// Adds *caps*: planes that close the large openings of a scan, such as an unseen
/// underside. They are fitted to the free border by RANSAC, and the part of the border
/// that lies on a cap is its rim. If such a plane exists already, it becomes the cap.
void
addCaps(SupportPlanes& planes, const Scene& scene, const FreeBorder& border);

} // namespace vsa_pcl::solid
