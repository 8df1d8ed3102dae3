// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/survey.h>
#include <vsa_pcl/meshing/result.h>

namespace vsa_pcl {

/// In the cloud's coordinates, for each segment up to the last that has a region.
std::vector<SegmentShape>
findShapes(const Model& model, const Survey& survey);

} // namespace vsa_pcl
