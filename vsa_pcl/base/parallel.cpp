// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/base/parallel.h>

#include <omp.h>

#include <atomic>
#include <exception>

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

void
forEachJob(std::size_t count,
           const std::function<void(std::size_t)>& job,
           const Progress& progress)
{
  if (count <= 1) {
    if (count == 1)
      job(0);
    return;
  }
  // An exception that leaves an OpenMP loop ends the program.
  std::atomic<bool> has_failed{false};
  std::exception_ptr failure;
  std::atomic<std::size_t> done{0};
#pragma omp parallel for schedule(dynamic)
  for (std::size_t number = 0; number < count; ++number)
    try {
      if (has_failed)
        continue;
      job(number);
      const std::size_t now = ++done;
      if (omp_get_thread_num() == 0)
        progress(static_cast<double>(now) / count);
    } catch (...) {
      if (!has_failed.exchange(true))
        failure = std::current_exception();
    }
  if (failure)
    std::rethrow_exception(failure);
}

} // namespace vsa_pcl
