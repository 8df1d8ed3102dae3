// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// Returns each vertex's unit normal: the area-weighted mean of its faces' normals. It
/// is zero for a vertex that has only degenerate faces, or none.
std::vector<Eigen::Vector3f>
normalsFromFaces(const Table& vertices, const Faces& faces);

/// Stores the faces in the table, with a warning if some were malformed. Fills
/// `normals_from_faces` if there are faces and no field holds normals.
void
addFaces(Faces faces, Table& vertices);

} // namespace vsa_pcl::io
