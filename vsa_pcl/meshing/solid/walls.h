// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/solid/planes.h>

namespace vsa_pcl::solid {

/// The rim of a thin plate, the end of a slit and the wall of a small bore are too
/// narrow to be regions. So this adds a plane at right angles wherever a region ends
/// without a crease. Points that are in no region vote for it.
void
addWalls(Planes& planes,
         const Survey& survey,
         const Contacts& contacts,
         double simplicity);

} // namespace vsa_pcl::solid
