// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_energy.h>
#include <vsa_pcl/meshing/faces/model.h>

namespace vsa_pcl::building {

/// Extrudes the labelled plan: returns the vertices and edges of the solid under its
/// roofs, with no face yet. Each roof has the boundary with its own index, and the
/// boundary of `outside` is the floor. The walls' boundaries follow, two for each line.
Model
extrude(const RoofScene& scene, const Arrangement& plan, const RoofLabels& labels);

} // namespace vsa_pcl::building
