// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>
#include <string_view>

// LZF, the compression of PCD files. It is implemented here because few package
// managers have liblzf, and PCL's copy is missing from builds without PCL.
namespace vsa_pcl::io {

/// The longest back-reference makes 264 bytes out of 3.
constexpr std::size_t max_lzf_ratio = 88;

/// Decompresses the data. Returns false unless it is valid and yields exactly
/// `bytes` bytes.
bool
unpackLzf(std::string_view packed, char* unpacked, std::size_t bytes);

} // namespace vsa_pcl::io
