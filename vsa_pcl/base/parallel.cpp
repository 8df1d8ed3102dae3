// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/thread_pool.h>

#include <atomic>
#include <cstdlib>
#include <exception>
#include <thread>
#include <utility>

#ifdef __linux__
#include <sched.h>
#endif

// The engine does not need OpenMP. But if the calling program uses it, as most programs
// on PCL do, its settings hold for our threads too. Otherwise these symbols are null.
#if defined(__ELF__) && defined(__GNUC__)
#define VSA_PCL_ASKS_OPENMP
extern "C" __attribute__((weak)) int
omp_get_max_threads();
extern "C" __attribute__((weak)) int
omp_in_parallel();
#endif

namespace vsa_pcl {
namespace {

/// From the innermost ThreadCount of this thread that is not 0.
thread_local unsigned chosen_threads = 0;

/// The cores that this process may run on, which a container or taskset can limit.
unsigned
countCores()
{
#ifdef __linux__
  if (cpu_set_t cores; sched_getaffinity(0, sizeof cores, &cores) == 0)
    return CPU_COUNT(&cores);
#endif
  return std::max(std::thread::hardware_concurrency(), 1U);
}

unsigned
threadsToUse()
{
#ifdef VSA_PCL_ASKS_OPENMP
  if (omp_in_parallel != nullptr && omp_in_parallel() != 0)
    return 1;
  if (omp_get_max_threads != nullptr && chosen_threads == 0)
    return omp_get_max_threads();
#endif
  static const unsigned by_default = [] {
    const char* text = std::getenv("OMP_NUM_THREADS");
    const long count = text != nullptr ? std::strtol(text, nullptr, 10) : 0;
    return count > 0 ? static_cast<unsigned>(std::min<long>(count, ThreadCount::most))
                     : countCores();
  }();
  return chosen_threads > 0 ? chosen_threads : by_default;
}

} // namespace

ThreadCount::ThreadCount(unsigned count) : previous_(chosen_threads)
{
  require(count <= most,
          "The number of threads is negative or above " + std::to_string(most) + ".");
  if (count > 0)
    chosen_threads = count;
}

ThreadCount::~ThreadCount()
{
  chosen_threads = previous_;
}

void
forEachJob(std::size_t count,
           const std::function<void(std::size_t)>& job,
           const Progress& progress)
{
  if (count <= 1) {
    checkCancelled();
    if (count == 1)
      job(0);
    return;
  }
  // Nested work stays on the thread of the job that starts it.
  thread_local bool is_in_job = false;
  std::atomic<std::size_t> next{0};
  std::atomic<std::size_t> done{0};
  std::atomic<bool> has_failed{false};
  std::exception_ptr failure;
  const auto attempt = [&](const auto& action) {
    try {
      action();
    } catch (...) {
      if (!has_failed.exchange(true))
        failure = std::current_exception();
    }
  };
  const auto work = [&](const Progress& report) {
    const bool was_in_job = std::exchange(is_in_job, true);
    attempt([&] {
      for (std::size_t number = next++; number < count && !has_failed;
           number = next++) {
        checkCancelled();
        job(number);
        report(static_cast<double>(++done) / count);
      }
    });
    is_in_job = was_in_job;
  };
  if (const unsigned threads = is_in_job ? 1 : threadsToUse(); threads > 1)
    runOnThreadPool(
        threads - 1,
        [&] { work(progress); },
        [&, host = Supervision::current()] {
          const Supervision::Guest guest(host);
          work({});
        },
        [&] { attempt([] { checkCancelled(); }); });
  else
    work(progress);
  if (failure)
    std::rethrow_exception(failure);
}

} // namespace vsa_pcl
