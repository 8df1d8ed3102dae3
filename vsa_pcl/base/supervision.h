// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>

#include <atomic>
#include <chrono>

namespace vsa_pcl {

/// Lets the caller cancel between two reports of progress. While it lives,
/// checkCancelled() on its thread repeats the last report, about twenty times a second.
class Supervision {
public:
  /// The context must outlive this. The stage and the share stand for the last report
  /// until there is one.
  Supervision(const Context& context, Stage stage, double share = 0);
  ~Supervision();
  Supervision(const Supervision&) = delete;
  Supervision&
  operator=(const Supervision&) = delete;

  /// That of this thread, or null.
  static Supervision*
  current();

  /// While it lives, checkCancelled() on a worker thread follows another thread's
  /// supervision, which may be null.
  class Guest {
  public:
    explicit Guest(const Supervision* host);
    ~Guest();
    Guest(const Guest&) = delete;
    Guest&
    operator=(const Guest&) = delete;
  };

  /// Throws Cancelled if the caller wants no more.
  void
  report(Stage stage, double share);

private:
  friend void
  checkCancelled();

  using Clock = std::chrono::steady_clock;

  const Context& context_;
  Supervision* outer_;
  Stage stage_;
  double share_;
  Clock::time_point reported_at_ = Clock::now();
  std::atomic<bool> is_cancelled_ = false;
};

/// Throws Cancelled if the caller wants no more. Any thread may call it, and it costs
/// about as much as reading the clock. Parallel work calls it before each job. A serial
/// loop must do so itself, if it can take longer than a few passes over the points.
void
checkCancelled();

/// For a loop of light steps: checks only at every thousandth or so.
inline void
checkCancelled(std::size_t step)
{
  constexpr std::size_t interval = 1024;
  if (step % interval == interval - 1)
    checkCancelled();
}

} // namespace vsa_pcl
