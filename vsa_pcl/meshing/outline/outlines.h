// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// Each primitive's borders as polygons that neither cross nor touch. Holes run
/// clockwise.
std::vector<std::vector<Outline>>
traceOutlines(const Scene& scene, const Contacts& contacts, double simplicity);

} // namespace vsa_pcl
