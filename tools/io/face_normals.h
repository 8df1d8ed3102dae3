// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/io/table.h>

namespace vsa_pcl::io {

/// A mesh's polygons, as rows of its table of vertices.
struct Faces {
  std::vector<std::uint32_t> corners; ///< One polygon after another
  std::vector<std::size_t> ends;      ///< Where in `corners` each ends

  /// Adds a file's index from 0 as a corner. False if it is none of the vertices.
  bool
  addCorner(double index, std::size_t vertices);

  /// Makes a polygon of the corners since the last one.
  void
  endPolygon()
  {
    ends.push_back(corners.size());
  }
};

/// Why addCorner refused the index.
std::string
whyNoCorner(double index, std::size_t vertices);

/// Each vertex's unit normal: the mean of its faces' normals, weighted by their areas.
/// It is zero for a vertex without a face that has an area.
std::vector<Eigen::Vector3f>
normalsFromFaces(const Table& vertices, const Faces& faces);

/// Fills `normals_from_faces`, if there are faces and no field holds normals.
void
addNormalsIfMissing(const Faces& faces, Table& vertices);

} // namespace vsa_pcl::io
