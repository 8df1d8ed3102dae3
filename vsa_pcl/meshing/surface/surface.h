// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/contacts.h>

namespace vsa_pcl {

/// What the primitives cover of their planes, joined along their creases. It keeps
/// Promise::surface. See docs/meshing.md.
Model
buildSurface(const Scene& scene,
             const Contacts& contacts,
             double simplicity,
             const Progress& progress);

} // namespace vsa_pcl
