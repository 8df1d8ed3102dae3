// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/base/thread_count.h>

#include <omp.h>

namespace vsa_pcl {

ThreadCount::ThreadCount(unsigned count) : previous_(omp_get_max_threads())
{
  require(count <= most,
          "The number of threads is negative or above " + std::to_string(most) + ".");
  if (count > 0)
    omp_set_num_threads(static_cast<int>(count));
}

ThreadCount::~ThreadCount()
{
  omp_set_num_threads(previous_);
}

} // namespace vsa_pcl
