// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/scalar.h>
#include <vsa_pcl/io/table/faces.h>
#include <vsa_pcl/io/table/units.h>
#include <vsa_pcl/scan/view.h>

#include <Eigen/Core>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace vsa_pcl::io {

namespace las {
struct File;
}

/// The sensor's position x y z, then its orientation as a quaternion w x y z.
using Viewpoint = std::array<double, 7>;
constexpr Viewpoint default_viewpoint{0, 0, 0, 1, 0, 0, 0};

struct Field {
  std::string name; ///< In UTF-8 and unique, once readCloud has returned
  Scalar type = Scalar::Float;
  std::size_t count = 1;  ///< Values per row
  std::size_t offset = 0; ///< Bytes from the start of the row
  std::optional<Unit> unit = {};

  std::size_t
  bytes() const
  {
    return count * sizeOf(type);
  }
};

/// A cloud as its file holds it. Bytes of a row that no field covers are padding.
struct Table {
  std::vector<Field> fields;
  std::size_t row_bytes = 0;
  std::vector<char> data; ///< size() rows of row_bytes each
  std::size_t width = 0;
  std::size_t height = 1; ///< Over 1 if the cloud is organized
  Viewpoint viewpoint = default_viewpoint;
  /// The scanner position of each scan, if the file has several.
  std::vector<Station> stations;
  CoordinateSystem system;
  /// The offset that was subtracted from the coordinates, if any. Writers state it in a
  /// header comment.
  std::optional<Eigen::Vector3d> origin;

  /// Whether the file had decimal numbers without types. The fields then hold doubles,
  /// except for integers that a double would round.
  bool untyped = false;
  Faces faces; ///< Empty unless the rows are a mesh's vertices
  /// For a mesh without normal fields, each row's normal from the faces around it.
  std::vector<Eigen::Vector3f> normals_from_faces;
  /// For a LAS file, everything but its points. Each row then starts with the raw
  /// point record.
  std::shared_ptr<const las::File> las;
  /// The warnings from reading, each a whole message for the user.
  std::vector<std::string> warnings;

  std::size_t
  size() const
  {
    return width * height;
  }

  const char*
  row(std::size_t index) const
  {
    return data.data() + index * row_bytes;
  }

  double
  value(std::size_t index, const Field& field) const
  {
    return loadAsDouble(field.type, row(index) + field.offset);
  }

  /// Appends a field to the row layout. It must be called before any row is added.
  void
  addField(const std::string& name, Scalar type, std::size_t count = 1)
  {
    fields.push_back({name, type, count, row_bytes});
    row_bytes += fields.back().bytes();
  }

  /// Appends a row of zeros and returns it. The caller must update `width`.
  char*
  addRow()
  {
    data.resize(data.size() + row_bytes);
    return data.data() + data.size() - row_bytes;
  }
};

} // namespace vsa_pcl::io
