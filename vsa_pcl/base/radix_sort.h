// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/buffers.h>

#include <cstdint>

namespace vsa_pcl {

/// Sorts keys that ascend in their lowest `low_bits`, and have no more than `code_bits`
/// above those.
void
radixSort(Buffer<std::uint64_t>& keys, int low_bits, int code_bits);

} // namespace vsa_pcl
