// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_energy.h>
#include <vsa_pcl/meshing/faces/model.h>

namespace vsa_pcl::building {

/// The corners and edges of the solid under a roofing, with no face yet. Each roof has
/// the boundary of its number, and that of the outside is the floor. The walls' come
/// after them, two for each line.
Model
extrude(const RoofScene& scene, const Arrangement& plan, const RoofLabels& labels);

} // namespace vsa_pcl::building
