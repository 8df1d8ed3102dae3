// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// Each vertex's unit normal: the mean of its faces' normals, weighted by their areas.
/// It is zero for a vertex without a face that has an area.
std::vector<Eigen::Vector3f>
normalsFromFaces(const Table& vertices, const Faces& faces);

/// Gives the table its faces and a warning of their faults. Fills `normals_from_faces`,
/// if there are faces and no field holds normals.
void
addFaces(Faces faces, Table& vertices);

} // namespace vsa_pcl::io
