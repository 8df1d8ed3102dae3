// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <test/checks.h>
#include <test/meshing/oracle.h>
#include <vsa_pcl/meshing/faces/faces.h>

#include <set>

namespace vsa_pcl::test {

Meshing
meshWith(const Cloud& cloud,
         const Labels& labels,
         const MeshSettings& settings,
         unsigned threads = 0);

Meshing
meshWith(const Cloud& cloud, const Labels& labels, MeshMethod method);

/// From the bare points, with no setting but the method.
Meshing
segmentAndMesh(const Points& points, MeshMethod method);

/// By the divergence theorem.
double
volumeOf(const Mesh& mesh);

double
volumeOf(const Shape& shape);

/// Vertices less edges plus polygons.
int
eulerOf(const Mesh& mesh);

/// The length of the edges that lie between polygons of two regions.
double
creaseLengthOf(const Mesh& mesh);

/// The length of the edges that have a polygon on one side only.
double
borderLengthOf(const Mesh& mesh);

using Voxel = std::array<int, 3>;

/// The surface of some cells of a grid. All of it that lies in one plane and looks one
/// way is one face.
Shape
voxelShape(const std::set<Voxel>& voxels,
           const std::array<std::vector<double>, 3>& ticks);

} // namespace vsa_pcl::test
