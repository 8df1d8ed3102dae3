// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>

#include <gtest/gtest.h>

#include <thread>

namespace vsa_pcl::test {
namespace {

/// Stands for a long serial loop.
void
workUntilCancelled()
{
  while (true) {
    checkCancelled();
    std::this_thread::yield();
  }
}

TEST(Cancelling, ALongStepRepeatsItsLastReport)
{
  std::vector<std::pair<Stage, double>> reports;
  const Context context{0, [&](Stage stage, double share) {
                          reports.emplace_back(stage, share);
                          return reports.size() < 3;
                        }};
  const Supervision supervision(context, Stage::neighbours);
  Progress(context, Stage::regions, 0.5, 1)(0.5);
  EXPECT_THROW(workUntilCancelled(), Cancelled);
  EXPECT_EQ(reports, std::vector(3, std::pair(Stage::regions, 0.75)));
}

TEST(Cancelling, ReachesAWorkerWhileTheCallerWaitsForIt)
{
  const ThreadCount threads(2);
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<bool> is_worker_busy = false;
  const Context context{0, [&](Stage /*stage*/, double /*share*/) {
                          EXPECT_EQ(std::this_thread::get_id(), caller);
                          return !is_worker_busy;
                        }};
  const Supervision supervision(context, Stage::mesh);
  const auto job = [&](std::size_t /*number*/) {
    if (std::this_thread::get_id() != caller) {
      is_worker_busy = true;
      workUntilCancelled();
    }
    while (!is_worker_busy)
      std::this_thread::yield();
  };
  EXPECT_THROW(forEachJob(2, job), Cancelled);
}

TEST(Cancelling, ACallbackMayThrowOrUseTheEngineItself)
{
  int calls = 0;
  const Context context{0, [&](Stage /*stage*/, double /*share*/) -> bool {
                          ++calls;
                          std::this_thread::sleep_for(std::chrono::milliseconds(100));
                          forEachJob(3, [](std::size_t /*number*/) {});
                          throw std::range_error("The caller's own");
                        }};
  {
    const Supervision supervision(context, Stage::mesh);
    EXPECT_THROW(workUntilCancelled(), std::range_error);
  }
  EXPECT_NO_THROW(checkCancelled());
  EXPECT_EQ(calls, 1);
}

} // namespace
} // namespace vsa_pcl::test
