// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/contacts.h>

namespace vsa_pcl {

/// Returns the solid that the patches enclose, with caps on the openings in `border`.
/// The patches' planes partition space into convex cells, a minimum cut labels the
/// cells as occupied or empty, and local search and edge collapses simplify the surface
/// between them. See docs/meshing.md.
///
/// The result satisfies Guarantee::solid, or has no face. Returns nothing if the planes
/// are numerically degenerate under every perturbation that is tried.
std::optional<Model>
buildSolid(const Scene& scene,
           const Contacts& contacts,
           const FreeBorder& border,
           double simplicity,
           const Progress& progress);

} // namespace vsa_pcl
