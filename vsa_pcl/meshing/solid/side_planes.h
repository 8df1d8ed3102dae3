// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

namespace vsa_pcl::solid {

/// The rim of a thin plate, the end of a slit and the wall of a small bore are too
/// narrow to be primitives. So this adds a plane at right angles wherever a primitive
/// ends without a crease. Points that are in no primitive vote for it.
void
addSidePlanes(SupportPlanes& planes,
              const Scene& scene,
              const Contacts& contacts,
              double simplicity);

} // namespace vsa_pcl::solid
