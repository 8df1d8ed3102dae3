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

/// What a thread shares with its helpers.
struct Board {
  std::atomic<const std::function<void()>*> work = nullptr;
  std::atomic<unsigned> wanted = 0;
  std::atomic<unsigned> posts = 0; ///< Counts each new work, and the closing
  std::atomic<unsigned> at_work = 0;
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

/// Offers the core to other programs. One that takes it for long would also do so amid
/// a job, while the caller waits. So the helper keeps out, for longer each time.
class Yielder {
public:
  void
  yield()
  {
    constexpr auto displaced = 500us;
    constexpr auto least_rest = 50us; // It wakes on a free core, if there is one
    constexpr auto most_rest = 50ms;
    constexpr int growth = 100;
    const auto before = Clock::now();
    std::this_thread::yield();
    if (Clock::now() - before < displaced)
      return;
    rest_ = before - last_rest_ > most_rest
                ? least_rest
                : std::min<Clock::duration>(growth * rest_, most_rest);
    std::this_thread::sleep_for(rest_);
    last_rest_ = Clock::now();
  }

private:
  Clock::duration rest_{};
  Clock::time_point last_rest_;
};

void
serve(const std::shared_ptr<Board>& board, unsigned number)
{
  // The next loop mostly follows within this time, and waking takes a good part of one.
  constexpr auto patience = 2ms;
  Yielder yielder;
  for (unsigned seen = 0;;) {
    const auto end = Clock::now() + patience;
    do
      yielder.yield();
    while (board->posts == seen && number < board->wanted && Clock::now() < end);
    if (board->posts == seen) {
      std::unique_lock lock(board->mutex);
      board->posted.wait(lock, [&] { return board->posts != seen; });
    }
    seen = board->posts;
    if (board->is_closed)
      return;
    ++board->at_work;
    if (const auto* work = board->work.load();
        work != nullptr && number < board->wanted)
      (*work)();
    --board->at_work;
  }
}

long
processNumber()
{
#if __has_include(<unistd.h>)
  return getpid();
#else
  return 0;
#endif
}

/// The helpers share the board and are never joined. A forked process has none of them,
/// and never touches their board, which they may have been using.
class Team {
public:
  Team() = default;
  Team(const Team&) = delete;
  Team&
  operator=(const Team&) = delete;

  ~Team()
  {
    if (process_ != processNumber())
      return;
    board_->is_closed = true;
    board_->post();
  }

  void
  begin(unsigned count, const std::function<void()>& work)
  {
    if (const long now = processNumber(); std::exchange(process_, now) != now) {
      board_ = std::make_shared<Board>();
      size_ = 0;
    }
    try {
      for (; size_ < count; ++size_)
        std::thread(serve, board_, size_).detach();
    } catch (const std::system_error&) {
      count = size_; // The system has no more threads
    }
    board_->wanted = count;
    board_->work = &work;
    board_->post();
  }

  void
  end()
  {
    board_->work = nullptr;
    // Most jobs end within this time. To yield would hand a busy core away for longer.
    const auto end = Clock::now() + 500us;
    while (board_->at_work > 0)
      if (Clock::now() > end)
        std::this_thread::sleep_for(20us);
  }

private:
  std::shared_ptr<Board> board_ = std::make_shared<Board>();
  unsigned size_ = 0;
  long process_ = processNumber();
};

} // namespace

void
runOnThreadPool(unsigned count,
                const std::function<void()>& own,
                const std::function<void()>& help)
{
  thread_local Team team;
  team.begin(count, help);
  own();
  team.end();
}

} // namespace vsa_pcl
