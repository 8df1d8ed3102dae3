// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/contacts.h>

namespace vsa_pcl {

/// Returns the patches' coverage as faces that are joined along their creases and
/// seams. It simplifies the outlines, clips them where faces intersect, stitches them
/// and closes the cracks. Joins that cause defects are undone until the result
/// satisfies Guarantee::surface. See docs/meshing.md.
Model
buildSurface(const Scene& scene,
             const Contacts& contacts,
             double simplicity,
             const Progress& progress);

} // namespace vsa_pcl
