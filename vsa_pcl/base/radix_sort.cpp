// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/radix_sort.h>

#include <array>

namespace vsa_pcl {

void
radixSort(Buffer<std::uint64_t>& keys, int low_bits, int code_bits)
{
  constexpr int digit_bits = 11;
  constexpr std::size_t digits = std::size_t{1} << digit_bits;
  constexpr std::size_t max_parts = 64;
  const std::size_t size = keys.size();
  if (size < digits / 4) { // Too few keys to justify the histograms
    std::sort(keys.begin(), keys.end());
    return;
  }
  Buffer<std::uint64_t> sorted = uninitialized<std::uint64_t>(size);
  Buffer<std::array<Index, digits>> next(std::min(1 + size / (12 * digits), max_parts));
  for (int shift = low_bits; shift < low_bits + code_bits; shift += digit_bits) {
    forEachPart(size,
                next.size(),
                [&, shift](std::size_t part, std::size_t first, std::size_t last) {
                  next[part].fill(0);
                  for (std::size_t i = first; i < last; ++i)
                    ++next[part][(keys[i] >> shift) % digits];
                });
    Index total = 0;
    for (std::size_t digit = 0; digit < digits; ++digit)
      for (auto& counts : next)
        counts[digit] = std::exchange(total, total + counts[digit]);
    forEachPart(size,
                next.size(),
                [&, shift](std::size_t part, std::size_t first, std::size_t last) {
                  for (std::size_t i = first; i < last; ++i)
                    sorted[next[part][(keys[i] >> shift) % digits]++] = keys[i];
                });
    keys.swap(sorted);
  }
}

} // namespace vsa_pcl
