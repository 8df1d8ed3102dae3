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

/// Segments and meshes points without normals, with no setting but the method.
Meshing
segmentAndMesh(const Points& points, MeshMethod method);

/// Returns the signed volume, by the divergence theorem.
double
volumeOf(const Mesh& mesh);

double
volumeOf(const Shape& shape);

/// Returns the Euler characteristic: vertices minus edges plus polygons.
int
eulerOf(const Mesh& mesh);

/// Returns the length of the edges between polygons of different regions.
double
creaseLengthOf(const Mesh& mesh);

/// Returns the length of the edges that have a polygon on one side only.
double
borderLengthOf(const Mesh& mesh);

using Voxel = std::array<int, 3>;

/// Returns the surface of some cells of a grid. All parts that are coplanar and have
/// the same orientation are one face.
Shape
voxelShape(const std::set<Voxel>& voxels,
           const std::array<std::vector<double>, 3>& ticks);

} // namespace vsa_pcl::test
