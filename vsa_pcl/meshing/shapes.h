// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/result.h>
#include <vsa_pcl/meshing/survey.h>

namespace vsa_pcl {

/// In the cloud's coordinates, for each segment up to the last that has a region.
std::vector<SegmentShape>
findShapes(const Model& model, const Survey& survey);

/// The corners of the rectangle of least area around some points, anticlockwise, with a
/// long side first.
std::array<Eigen::Vector2d, 4>
findSmallestRectangle(Points2 points);

} // namespace vsa_pcl
