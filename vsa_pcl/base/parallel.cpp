// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/thread_pool.h>

#include <omp.h>

#include <atomic>
#include <exception>
#include <utility>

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
  // Work within a job, or within the caller's own OpenMP loop, stays on its thread.
  thread_local bool is_in_job = false;
  std::atomic<std::size_t> next{0};
  std::atomic<std::size_t> done{0};
  std::atomic<bool> has_failed{false};
  std::exception_ptr failure;
  const auto work = [&](const Progress& report) {
    const bool was_in_job = std::exchange(is_in_job, true);
    try {
      for (std::size_t number = next++; number < count && !has_failed;
           number = next++) {
        job(number);
        report(static_cast<double>(++done) / count);
      }
    } catch (...) {
      if (!has_failed.exchange(true))
        failure = std::current_exception();
    }
    is_in_job = was_in_job;
  };
  if (const int threads =
          is_in_job || omp_in_parallel() != 0 ? 1 : omp_get_max_threads();
      threads > 1)
    runOnThreadPool(
        threads - 1, [&] { work(progress); }, [&] { work({}); });
  else
    work(progress);
  if (failure)
    std::rethrow_exception(failure);
}

} // namespace vsa_pcl
