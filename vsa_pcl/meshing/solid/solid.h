// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/contacts.h>
#include <vsa_pcl/meshing/faces/model.h>

namespace vsa_pcl {

struct Solid {
  Model model;          ///< It keeps Promise::solid, or has no face
  double explained = 0; ///< The share of the regions' area that lies on its surface
  double seen = 0;      ///< The share of its surface that the regions cover
};

/// The solid that the regions enclose, with lids on the openings in `border`. See
/// docs/meshing.md.
Solid
buildSolid(const Survey& survey,
           const Contacts& contacts,
           const FreeBorder& border,
           double simplicity);

} // namespace vsa_pcl
