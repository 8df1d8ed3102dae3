// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/meshing/result.h>

namespace vsa_pcl {

/// The shape of some faces in one plane, largest first, or on a curved region if the
/// normal is NaN.
RegionShape
shapeOfFaces(std::vector<std::vector<Vertices>> outlines,
             const Eigen::Vector3d& normal,
             const Eigen::Vector3d& up);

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
