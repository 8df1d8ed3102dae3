// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>

#include <optional>

namespace vsa_pcl::solid {

/// Pins, bores and the sides of slots may be too small for a region. This is the scene
/// with finer primitives on its strays, which have no region and no front. There is
/// none if those are too few, or are clutter.
std::optional<Scene>
addDetails(const Scene& scene, const Contacts& contacts);

} // namespace vsa_pcl::solid
