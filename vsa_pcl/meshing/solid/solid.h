// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/contacts.h>

namespace vsa_pcl {

/// The solid that the primitives enclose, with lids on the openings in `border`. It
/// keeps Promise::solid, or has no face. There is none if planes meet within rounding,
/// however they are shaken. See docs/meshing.md.
std::optional<Model>
buildSolid(const Scene& scene,
           const Contacts& contacts,
           const FreeBorder& border,
           double simplicity,
           const Progress& progress);

} // namespace vsa_pcl
