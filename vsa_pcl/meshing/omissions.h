// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/meshing/result.h>

namespace vsa_pcl {

/// What a solid or a surface lacks of the regions, and why.
std::vector<Omission>
findOmissions(const Model& model,
              MeshMethod method,
              const Scene& scene,
              const Regions& regions);

/// The same for one of the paper's meshes.
std::vector<Omission>
findOmissions(const Mesh& mesh, const Regions& regions);

} // namespace vsa_pcl
