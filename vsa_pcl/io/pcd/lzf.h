// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>
#include <string_view>

// The compression of PCD files. Few package managers have liblzf, and PCL's copy can't
// serve where there is no PCL.
namespace vsa_pcl::io {

/// The longest back-reference makes 264 bytes out of 3.
constexpr std::size_t max_lzf_ratio = 88;

/// False unless the data is sound and unpacks to exactly so many bytes.
bool
unpackLzf(std::string_view packed, char* unpacked, std::size_t bytes);

} // namespace vsa_pcl::io
