// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/solid/planes.h>

namespace vsa_pcl::solid {

/// Adds planes that close the large openings of a scan, such as an unseen underside.
/// Where there is such a plane already, that one becomes the lid.
void
addLids(Planes& planes, const Survey& survey, const FreeBorder& border);

} // namespace vsa_pcl::solid
