// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/component.h>
#include <vsa_pcl/meshing/building/survey.h>
#include <vsa_pcl/meshing/result.h>

namespace vsa_pcl::building {

/// Measures how well a component's buildings match its points, and says which are poor.
/// There is one building from `first` on for each shell, with the same faces. Each
/// point counts for the nearest.
void
measureQuality(std::vector<Building>::iterator first,
               const std::vector<std::vector<Face>>& shells,
               const Component& component,
               const Survey& survey);

} // namespace vsa_pcl::building
