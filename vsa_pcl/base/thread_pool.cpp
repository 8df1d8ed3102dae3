// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/thread_pool.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace vsa_pcl {
namespace {

/// The state that a calling thread shares with its workers.
struct SharedState {
  std::atomic<const std::function<void()>*> work = nullptr;
  std::atomic<unsigned> wanted = 0;
  std::atomic<unsigned> posts = 0; ///< Incremented for each new task and at shutdown
  std::atomic<unsigned> busy_workers = 0;
  std::atomic<bool> is_closed = false;
  std::mutex mutex;
  std::condition_variable posted;

  void
  post()
  {
    {
      const std::scoped_lock lock(mutex);
      ++posts;
    }
    posted.notify_all();
  }
};

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

/// Yields the core to other programs, with exponential backoff. A program that takes
/// the core for long would also preempt the worker in the middle of a job, while the
/// caller waits. So after such a preemption the worker sleeps, for longer each time.
class Backoff {
public:
  void
  yield()
  {
    constexpr auto preemption_time = 500us;
    constexpr auto min_sleep = 50us; // A sleeper wakes on a free core, if there is one
    constexpr auto max_sleep = 50ms;
    constexpr int growth = 100;
    const auto before = Clock::now();
    std::this_thread::yield();
    if (Clock::now() - before < preemption_time)
      return;
    sleep_ = before - last_sleep_ > max_sleep
                 ? min_sleep
                 : std::min<Clock::duration>(growth * sleep_, max_sleep);
    std::this_thread::sleep_for(sleep_);
    last_sleep_ = Clock::now();
  }

private:
  Clock::duration sleep_{};
  Clock::time_point last_sleep_;
};

void
runWorker(const std::shared_ptr<SharedState>& state, unsigned number)
{
  // The worker spins for this long before it blocks. The next parallel loop usually
  // follows within that time, and waking a thread takes a large part of a loop's time.
  constexpr auto spin_time = 2ms;
  Backoff backoff;
  for (unsigned seen = 0;;) {
    const auto end = Clock::now() + spin_time;
    do
      backoff.yield();
    while (state->posts == seen && number < state->wanted && Clock::now() < end);
    if (state->posts == seen) {
      std::unique_lock lock(state->mutex);
      state->posted.wait(lock, [&] { return state->posts != seen; });
    }
    seen = state->posts;
    if (state->is_closed)
      return;
    ++state->busy_workers;
    if (const auto* work = state->work.load();
        work != nullptr && number < state->wanted)
      (*work)();
    --state->busy_workers;
  }
}

long
processId()
{
#if __has_include(<unistd.h>)
  return getpid();
#else
  return 0;
#endif
}

/// The workers of one calling thread. They are detached, and share ownership of the
/// state. A forked process has none of the workers. It never touches their state
/// either, since they may have been using it at the time of the fork.
class WorkerPool {
public:
  WorkerPool() = default;
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool&
  operator=(const WorkerPool&) = delete;

  ~WorkerPool()
  {
    if (process_ != processId())
      return;
    state_->is_closed = true;
    state_->post();
  }

  void
  begin(unsigned count, const std::function<void()>& work)
  {
    if (const long now = processId(); std::exchange(process_, now) != now) {
      state_ = std::make_shared<SharedState>();
      size_ = 0;
    }
    try {
      for (; size_ < count; ++size_)
        std::thread(runWorker, state_, size_).detach();
    } catch (const std::system_error&) {
      count = size_; // The system cannot create more threads
    }
    state_->wanted = count;
    state_->work = &work;
    state_->post();
  }

  void
  end(const std::function<void()>& wait)
  {
    state_->work = nullptr;
    // Spin at first, since most jobs end within this time. Yielding would give a busy
    // core away for longer.
    const auto end = Clock::now() + 500us;
    while (state_->busy_workers > 0)
      if (Clock::now() > end) {
        wait();
        std::this_thread::sleep_for(20us);
      }
  }

private:
  std::shared_ptr<SharedState> state_ = std::make_shared<SharedState>();
  unsigned size_ = 0;
  long process_ = processId();
};

} // namespace

void
runOnThreadPool(unsigned count,
                const std::function<void()>& own,
                const std::function<void()>& help,
                const std::function<void()>& wait)
{
  thread_local WorkerPool pool;
  pool.begin(count, help);
  own();
  pool.end(wait);
}

} // namespace vsa_pcl
