// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/border.h>
#include <vsa_pcl/meshing/outline/contacts.h>

namespace vsa_pcl {

/// Each region's borders as polygons that neither cross nor touch. Holes run clockwise.
std::vector<std::vector<Outline>>
traceOutlines(const Survey& survey, const Contacts& contacts, double simplicity);

} // namespace vsa_pcl
