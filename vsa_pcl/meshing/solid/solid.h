// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/contacts.h>

namespace vsa_pcl {

/// The solid that the primitives enclose, with lids on the openings in `border`. It
/// keeps Promise::solid, or has no face. See docs/meshing.md.
Model
buildSolid(const Scene& scene,
           const Contacts& contacts,
           const FreeBorder& border,
           double simplicity);

} // namespace vsa_pcl
