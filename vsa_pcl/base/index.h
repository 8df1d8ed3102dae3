// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/buffers.h>

#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

namespace vsa_pcl {

/// An index into an array of points, vertices or other items.
using Index = std::uint32_t;
using Indices = Buffer<Index>;
constexpr Index no_index = std::numeric_limits<Index>::max();

/// Returns 0, 1, ..., count - 1.
inline Indices
allIndices(std::size_t count)
{
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), Index{0});
  return indices;
}

/// The index of a region, counted from 0.
using Label = std::int32_t;
using Labels = Buffer<Label>;
constexpr Label unassigned = -1;

} // namespace vsa_pcl
