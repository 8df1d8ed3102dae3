// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/reserve.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <memory>

namespace vsa_pcl::io {

void
reserveLarge(std::vector<char>& buffer, std::size_t bytes)
{
  buffer.reserve(bytes);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page_bytes = std::size_t{1} << 21;
  void* start = buffer.data();
  if (std::align(huge_page_bytes, huge_page_bytes, start, bytes))
    madvise(start, bytes - bytes % huge_page_bytes, MADV_HUGEPAGE); // Advice may fail
#endif
}

} // namespace vsa_pcl::io
