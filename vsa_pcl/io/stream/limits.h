// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>

// The limits beyond which the readers refuse a file. docs/formats.md states the
// same figures.
namespace vsa_pcl::io {

/// PCL indexes points with a signed 32-bit integer.
constexpr std::size_t max_points = 2'147'483'647;
/// Scans have tens of fields, and hyperspectral ones hundreds.
constexpr std::size_t max_fields = 4096;
/// PCL's longest descriptors have about 2,000 values.
constexpr std::size_t max_values_per_field = 65'536;
/// The time to triangulate a face is quadratic in its number of vertices.
constexpr std::size_t max_sampled_vertices = 10'000;
/// A file with longer lines is not text.
constexpr std::size_t max_line_bytes = std::size_t{1} << 20;

} // namespace vsa_pcl::io
