// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/gather.h>

#include <Eigen/Core>

#include <vector>

namespace vsa_pcl {

using Points = std::vector<Eigen::Vector3f>;
using Normals = std::vector<Eigen::Vector3f>;

/// Points with a normal each.
struct Cloud {
  Points points;
  Normals normals;
};

/// Vectors of three floats that something else owns, a fixed number of bytes apart.
class VectorView {
public:
  VectorView() = default;

  VectorView(const float* first, std::size_t size, std::size_t stride)
  : bytes_(reinterpret_cast<const char*>(first))
  , size_(size)
  , stride_(stride)
  {}

  VectorView(const Points& points)
  : VectorView(
        points.empty() ? nullptr : points[0].data(), points.size(), sizeof(points[0]))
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

  Eigen::Vector3f
  operator[](std::size_t row) const
  {
    return Eigen::Vector3f(reinterpret_cast<const float*>(bytes_ + row * stride_));
  }

private:
  const char* bytes_ = nullptr;
  std::size_t size_ = 0;
  std::size_t stride_ = 0;
};

/// The caller's cloud, in its order. It may have no normals.
struct CloudView {
  VectorView points;
  VectorView normals;
};

/// False for NaN, and for coordinates whose squares overflow a float, with which some
/// sensors mark a miss.
inline bool
isValid(const Eigen::Vector3f& point)
{
  constexpr float largest_coordinate = 1e18F;
  return (point.array().abs() < largest_coordinate).all();
}

} // namespace vsa_pcl
