// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/io/table.h>

namespace vsa_pcl::io {

/// A mesh's polygons, as rows of its table of vertices.
struct Faces {
  std::vector<std::uint32_t> corners; ///< One polygon after another
  std::vector<std::size_t> ends;      ///< Where in `corners` each ends
};

/// Each vertex's unit normal: the mean of its faces' normals, weighted by their areas.
/// It is zero for a vertex without a face that has an area.
std::vector<Eigen::Vector3f>
normalsFromFaces(const Table& vertices, const Faces& faces);

} // namespace vsa_pcl::io
