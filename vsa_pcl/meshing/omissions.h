// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/meshing/result.h>

namespace vsa_pcl {

/// Returns the regions that a solid, a surface or a building lacks, grouped by cause.
std::vector<Omission>
findOmissions(const Model& model,
              MeshMethod method,
              const Scene& scene,
              const Regions& regions);

/// Returns the regions that one of the paper's meshes lacks.
std::vector<Omission>
findOmissions(const Mesh& mesh, const Regions& regions);

} // namespace vsa_pcl
