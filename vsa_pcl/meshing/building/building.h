// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/building/roof_scene.h>
#include <vsa_pcl/meshing/faces/model.h>

namespace vsa_pcl::building {

/// The solid under a lot's roofs, in the town's coordinates. It keeps Promise::solid,
/// and may be in several pieces. Throws Failure, with what follows "since", if there is
/// none.
Model
reconstructBuilding(const Survey& survey,
                    const RoofScene& scene,
                    double simplicity,
                    const Progress& progress);

} // namespace vsa_pcl::building
