// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>
#include <vector>

namespace vsa_pcl::io {

/// Reserves memory that is about to be filled, in huge pages where the system has them.
/// With small pages, the page faults of a large file take longer than copying it.
void
reserveLarge(std::vector<char>& buffer, std::size_t bytes);

} // namespace vsa_pcl::io
