// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>
#include <vector>

namespace vsa_pcl::io {

/// Reserves room that is about to be filled, in huge pages where the system has them.
/// With small pages, reading a large file takes longer to fault than to copy.
void
reserveLarge(std::vector<char>& buffer, std::size_t bytes);

} // namespace vsa_pcl::io
