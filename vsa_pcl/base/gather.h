// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

namespace vsa_pcl {

/// Returns the values at the given positions, in the order of the positions.
template <typename T, typename Allocator>
std::vector<T, Allocator>
gather(const std::vector<T, Allocator>& values, const Indices& positions)
{
  std::vector<T, Allocator> gathered(positions.size());
  for (std::size_t i = 0; i < positions.size(); ++i)
    gathered[i] = values[positions[i]];
  return gathered;
}

/// Returns 0, stride, 2 stride and so on, below `size`.
inline Indices
everyNth(std::size_t size, Index stride)
{
  Indices positions((size + stride - 1) / stride);
  for (std::size_t n = 0; n < positions.size(); ++n)
    positions[n] = static_cast<Index>(n * stride);
  return positions;
}

/// The inverse of gather(). Returns `size` values, with `values[i]` at `positions[i]`
/// and `fill` everywhere else.
template <typename T, typename Allocator>
std::vector<T, Allocator>
scatter(const std::vector<T, Allocator>& values,
        const Indices& positions,
        std::size_t size,
        const T& fill)
{
  std::vector<T, Allocator> scattered(size, fill);
  for (std::size_t i = 0; i < positions.size(); ++i)
    scattered[positions[i]] = values[i];
  return scattered;
}

} // namespace vsa_pcl
