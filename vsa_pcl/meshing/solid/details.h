// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>

#include <optional>

namespace vsa_pcl::solid {

/// Returns the scene with additional patches for details that are too small for a
/// region, such as pins, bores and the sides of slots. It finds the pins, and segments
/// the remaining outliers again at a finer tolerance. The new patches have no region
/// and no known orientation. Returns nothing if the outliers are too few, or so many
/// that they are clutter.
std::optional<Scene>
addDetails(const Scene& scene, const Contacts& contacts);

} // namespace vsa_pcl::solid
