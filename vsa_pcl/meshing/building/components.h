// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/component.h>
#include <vsa_pcl/meshing/building/survey.h>

namespace vsa_pcl::building {

/// Divides a survey into components, and gives each its model or its failure.
std::vector<Component>
reconstructComponents(const Survey& survey,
                      const MeshSettings& settings,
                      const Progress& progress);

} // namespace vsa_pcl::building
