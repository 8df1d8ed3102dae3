// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>
#include <vsa_pcl/io/table/units.h>

namespace vsa_pcl::io {

enum class PlyEncoding { Ascii, LittleEndian, BigEndian };

struct PlyProperty {
  std::string name;
  Scalar type = Scalar::Float;
  std::optional<Scalar> length_type; ///< Set only for a list
};

struct PlyElement {
  std::string name;
  std::size_t count = 0;
  std::vector<PlyProperty> properties;
};

struct PlyHeader {
  PlyEncoding encoding = PlyEncoding::LittleEndian;
  std::vector<PlyElement> elements;
  /// The grid of an organized cloud, or zeros. Some files state a grid that does not
  /// match their vertices.
  std::size_t columns = 0;
  std::size_t rows = 0;
  std::optional<Eigen::Vector3d> origin = {}; ///< To state in a comment
  CoordinateSystem system = {};               ///< A comment states mixed units
};

/// Reads up to end_header. Element names come back in lower case.
PlyHeader
readPlyHeader(Input& input);

std::string
toText(const PlyHeader& header);

} // namespace vsa_pcl::io
