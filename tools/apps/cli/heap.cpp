// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/heap.h>

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <climits>
#include <cstdint>
#endif

namespace vsa_pcl::cli {

void
prepareHeap()
{
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  // It reserves only addresses. A heap that outgrows them continues in small pages.
  constexpr std::size_t reserved = std::size_t{1} << 30;
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, INT_MAX);
  if (void* block = std::malloc(reserved)) {
    const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
    const std::uintptr_t skipped =
        page - reinterpret_cast<std::uintptr_t>(block) % page;
    madvise(static_cast<char*>(block) + skipped, reserved - page, MADV_HUGEPAGE);
    std::free(block);
  }
#endif
}

} // namespace vsa_pcl::cli
