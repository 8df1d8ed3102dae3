// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/buffers.h>

#include <Eigen/Core>

namespace vsa_pcl {

/// A 2D array with a padded margin, so that the neighbours of an element can be read
/// without bounds checks.
template <typename T>
class Raster {
public:
  static constexpr int margin = 2;

  Raster(const Eigen::Array2i& size, T fill)
  : width_(size.x() + 2 * margin)
  , values_(width_ * (size.y() + 2 * margin), fill)
  {}

  T
  operator()(int x, int y) const
  {
    return values_[(y + margin) * width_ + x + margin];
  }

  void
  fillSquare(const Eigen::Array2i& corner, int side, T value)
  {
    for (int y = corner.y() + margin; y < corner.y() + margin + side; ++y)
      std::fill_n(&values_[y * width_ + corner.x() + margin], side, value);
  }

private:
  std::size_t width_;
  Buffer<T> values_;
};

} // namespace vsa_pcl
