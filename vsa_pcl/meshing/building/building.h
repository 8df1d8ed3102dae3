// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/roof_scene.h>
#include <vsa_pcl/meshing/faces/model.h>

namespace vsa_pcl::building {

/// Sets the model: the solid under a component's roofs as a 2.5D model, in the survey's
/// coordinates. Lines cut the ground plan into cells, graph cuts label each cell with a
/// roof, and the labelled plan is extruded. The result satisfies Guarantee::solid, and
/// may have several shells. If there is none, throws Failure with a cause that can
/// follow "since".
void
reconstructBuilding(Component& component,
                    const Survey& survey,
                    const RoofScene& scene,
                    double simplicity);

} // namespace vsa_pcl::building
