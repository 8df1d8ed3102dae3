// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>
#include <vsa_pcl/io/table/face_normals.h>

namespace vsa_pcl::io {

/// What the `v`, `vn` and `f` statements of an OBJ file say. Indices count from 0.
struct ObjStatements {
  std::vector<std::array<double, 3>> points;
  /// Red, green, blue and alpha, of those vertices that have a colour.
  std::vector<std::array<double, 4>> colours;
  std::size_t channels = 4; ///< The smallest number of values of any colour
  std::vector<std::array<double, 3>> normals;
  Faces faces;
  /// A vertex and a normal, for each corner of a face that names both.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
};

/// Reads to the end. The result has a vertex, and every index is in range.
ObjStatements
readObjStatements(Input& input);

} // namespace vsa_pcl::io
