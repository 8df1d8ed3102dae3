// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/buffers.h>

#include <cstdint>

namespace vsa_pcl {

/// Sorts the keys with a parallel least-significant-digit radix sort. The keys must
/// already be in ascending order of their lowest `low_bits` bits, and may use at most
/// `code_bits` further bits.
void
radixSort(Buffer<std::uint64_t>& keys, int low_bits, int code_bits);

} // namespace vsa_pcl
