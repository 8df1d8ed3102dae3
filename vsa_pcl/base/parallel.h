// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>

namespace vsa_pcl {

/// Parallel work whose result depends on how it is divided, such as a sum of
/// floating-point numbers, is always divided into so many parts, however many threads
/// there are.
constexpr std::size_t part_count = 16;

/// Waking the threads costs more than a loop over fewer items.
constexpr std::size_t least_parallel_items = 4096;

/// Calls `work(part, first, last)` for each part of the range from 0 to `size`. It must
/// not throw.
template <typename Work>
void
forEachPart(std::size_t size, const Work& work)
{
  const auto run = [&](std::size_t part) {
    work(part, size * part / part_count, size * (part + 1) / part_count);
  };
  if (size < least_parallel_items) {
    for (std::size_t part = 0; part < part_count; ++part)
      run(part);
    return;
  }
#pragma omp parallel for schedule(dynamic)
  for (std::size_t part = 0; part < part_count; ++part)
    run(part);
}

} // namespace vsa_pcl
