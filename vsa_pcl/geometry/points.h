// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/gather.h>

#include <Eigen/Core>

#include <cstring>
#include <vector>

namespace vsa_pcl {

using Points = Buffer<Eigen::Vector3f>;
using Normals = Buffer<Eigen::Vector3f>;

/// The value if the condition holds, and otherwise zero. Compilers turn a plain product
/// or choice into a branch, which is slow where the condition is unpredictable.
inline float
maskedBy(bool condition, float value)
{
  std::uint32_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  bits &= -static_cast<std::uint32_t>(condition);
  std::memcpy(&value, &bits, sizeof bits);
  return value;
}

/// For a unit vector and a covariance matrix.
inline float
varianceAlong(const Eigen::Vector3f& n, const Eigen::Matrix3f& c)
{
  return n.x() * (n.x() * c(0, 0) + 2 * (n.y() * c(1, 0) + n.z() * c(2, 0))) +
         n.y() * (n.y() * c(1, 1) + 2 * n.z() * c(2, 1)) + n.z() * n.z() * c(2, 2);
}

/// A small, planar group of points that is treated as one node, placed at its centroid.
/// It is similar to a supervoxel.
struct Cell {
  Index count = 1; ///< The number of points
  /// What they count for: less than their number if they are denser than their noise.
  float size = 1;
  float width = 1;        ///< What the points along a side count for
  Index shape = no_index; ///< In Cloud::covariances, unless it is a single point
};

/// Points with one normal each. A point may represent a whole Cell.
struct Cloud {
  Points points;
  Normals normals;
  /// For each point, 1 / t^2, where t is its tolerance as a multiple of the usual
  /// tolerance. If this is empty, all weights are 1.
  Buffer<float> weights = {};
  /// For each point, the cell that it represents. This is empty for plain points.
  Buffer<Cell> cells = {};
  Buffer<Eigen::Matrix3f> covariances = {};

  /// Whether it has no extent.
  bool
  isPoint(Index point) const
  {
    return cells.empty() || cells[point].shape == no_index;
  }

  Eigen::Matrix3d
  covariance(Index point) const
  {
    return isPoint(point) ? Eigen::Matrix3d::Zero().eval()
                          : covariances[cells[point].shape].cast<double>();
  }

  /// Returns the number of edges between points that an edge between two
  /// cells represents.
  float
  edgeWeight(Index a, Index b) const
  {
    return cells.empty() ? 1 : std::min(cells[a].width, cells[b].width);
  }

  /// Estimates the sum of the degrees of a cell's points, counting only the edges that
  /// would lie within the cell.
  Index
  innerEdges(Index point) const
  {
    constexpr Index per_point = 5;
    return cells.empty() ? 0 : per_point * (cells[point].count - 1);
  }

  float
  size(Index point) const
  {
    return cells.empty() ? 1 : cells[point].size;
  }

  float
  weight(Index point) const
  {
    return weights.empty() ? 1 : weights[point];
  }
};

/// A non-owning, strided view of 3D vectors. The stride is in bytes, and the vectors
/// need not be aligned.
template <typename Scalar>
class BasicVectorView {
public:
  using Vector = Eigen::Matrix<Scalar, 3, 1>;

  BasicVectorView() = default;

  BasicVectorView(const void* first, std::size_t size, std::size_t stride)
  : bytes_(static_cast<const char*>(first))
  , size_(size)
  , stride_(stride)
  {}

  template <typename Allocator>
  BasicVectorView(const std::vector<Vector, Allocator>& vectors)
  : BasicVectorView(vectors.data(), vectors.size(), sizeof(Vector))
  {}

  std::size_t
  size() const
  {
    return size_;
  }

  bool
  empty() const
  {
    return size_ == 0;
  }

  Vector
  operator[](std::size_t row) const
  {
    Vector vector;
    std::memcpy(vector.data(), bytes_ + row * stride_, 3 * sizeof(Scalar));
    return vector;
  }

  /// Tells the processor that a row will soon be read.
  void
  prefetch([[maybe_unused]] std::size_t row) const
  {
#ifdef __GNUC__
    __builtin_prefetch(bytes_ + row * stride_);
#endif
  }

private:
  const char* bytes_ = nullptr;
  std::size_t size_ = 0;
  std::size_t stride_ = 0;
};

using VectorView = BasicVectorView<float>;

/// The square of a larger coordinate may overflow a float. Some sensors use such values
/// to mark a missing return.
constexpr float largest_coordinate = 1e18F;

/// Returns false if a coordinate is NaN or its magnitude reaches `largest_coordinate`.
template <typename Vector>
bool
isValid(const Eigen::MatrixBase<Vector>& point)
{
  return (point.array().abs() < largest_coordinate).all();
}

} // namespace vsa_pcl
