// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

namespace vsa_pcl::solid {

/// Adds planes that close the large openings of a scan, such as an unseen underside.
/// Where there is such a plane already, that one becomes the lid.
void
addCaps(SupportPlanes& planes, const Scene& scene, const FreeBorder& border);

} // namespace vsa_pcl::solid
