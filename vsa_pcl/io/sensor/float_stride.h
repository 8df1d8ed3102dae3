// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <optional>
#include <vector>

namespace vsa_pcl::io {

/// Estimates the stride, the number of floats per point, of an array without a header.
/// Returns nothing if the values show no clear period from 3 to 16.
///
/// The estimate is the minimum of the average magnitude difference function (AMDF) of
/// the values' ranks. Two values of one column differ less, on average, than two values
/// of different columns, even if the points are shuffled.
std::optional<std::size_t>
estimateStride(const std::vector<char>& floats);

} // namespace vsa_pcl::io
