// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>
#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// A table's rows as points and normals. The table must outlive it, unchanged.
class Geometry {
public:
  /// Throws std::invalid_argument if the table has no coordinates, which one from
  /// readCloud always has.
  explicit Geometry(const Table& table);
  explicit Geometry(Table&&) = delete;

  /// Returns the point as the file has it, so it may not be finite.
  Eigen::Vector3d
  point(std::size_t row) const
  {
    return point_.read<double>(table_->row(row));
  }

  bool
  hasNormals() const
  {
    return has_normal_fields_ || !table_->normals_from_faces.empty();
  }

  /// Returns the normal as the file has it, so it may have any length or be NaN.
  /// Requires hasNormals().
  Eigen::Vector3f
  normal(std::size_t row) const
  {
    return has_normal_fields_ ? normal_.read<float>(table_->row(row))
                              : table_->normals_from_faces[row];
  }

  /// Returns a view of the points without copying, if each row holds them as three
  /// consecutive values of type T.
  template <typename T>
  std::optional<BasicVectorView<T>>
  viewPoints() const
  {
    return point_.view<T>(*table_);
  }

  /// Returns such a view of the normals.
  std::optional<VectorView>
  viewNormals() const
  {
    return has_normal_fields_ ? normal_.view<float>(*table_)
                              : VectorView(table_->normals_from_faces);
  }

private:
  /// Where a vector's components lie in a row.
  struct Components {
    std::array<Scalar, 3> types{};
    std::array<std::size_t, 3> offsets{};

    template <typename T>
    T
    component(const char* row, std::size_t axis) const
    {
      const char* bytes = row + offsets[axis];
      if (types[axis] == Scalar::Float) // The common case skips the switch
        return load<float>(bytes);
      return static_cast<T>(loadAsDouble(types[axis], bytes));
    }

    template <typename T>
    Eigen::Matrix<T, 3, 1>
    read(const char* row) const
    {
      return {component<T>(row, 0), component<T>(row, 1), component<T>(row, 2)};
    }

    template <typename T>
    std::optional<BasicVectorView<T>>
    view(const Table& table) const
    {
      for (std::size_t axis = 0; axis < 3; ++axis)
        if (types[axis] !=
                (std::is_same_v<T, float> ? Scalar::Float : Scalar::Double) ||
            offsets[axis] != offsets[0] + axis * sizeof(T) || table.size() == 0)
          return std::nullopt;
      return BasicVectorView<T>(
          table.row(0) + offsets[0], table.size(), table.row_bytes);
    }
  };

  const Table* table_;
  Components point_;
  Components normal_;
  bool has_normal_fields_ = false;
};

} // namespace vsa_pcl::io
