// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/meshing/result.h>

namespace vsa_pcl {

/// Sets a shape's minimum-area rectangle and its attitude from its outlines and its
/// normal. The rectangle lies in the plane of the first outline.
void
addRectangleAndAngles(RegionShape& shape, const Eigen::Vector3d& up);

/// Sets the figures that only a planar region has to NaN.
void
clearPlanarFigures(RegionShape& shape);

/// Returns the shape of each region's faces, in the cloud's coordinates.
std::vector<RegionShape>
findShapes(const Model& model, const Scene& scene, std::size_t region_count);

/// The same for a mesh in which each polygon is a face.
std::vector<RegionShape>
findShapes(const Mesh& mesh, const Regions& regions, const Eigen::Vector3d& up);

} // namespace vsa_pcl
