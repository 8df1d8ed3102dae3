// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

namespace vsa_pcl::solid {

/// The rim of a thin plate, the end of a slit and the wall of a small bore are too
/// narrow to be patches. So wherever a patch's outline has an edge that is no crease,
/// this adds a *side plane* through that edge, orthogonal to the patch. The outliers
/// near it become its samples.
void
addSidePlanes(SupportPlanes& planes,
              const Scene& scene,
              const Contacts& contacts,
              double simplicity);

} // namespace vsa_pcl::solid
