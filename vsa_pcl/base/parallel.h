// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/base/supervision.h>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>

// All of the engine's threads start here. Work may throw: the rest of it is then
// skipped, and the exception reaches the caller.

namespace vsa_pcl {

/// Sets how many threads the parallel work that this thread starts may use, for as long
/// as it lives. Zero keeps the count, which by default is OMP_NUM_THREADS or else the
/// number of cores. Throws std::invalid_argument for a count above `most`.
class ThreadCount {
public:
  explicit ThreadCount(unsigned count);
  ~ThreadCount();
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount&
  operator=(const ThreadCount&) = delete;

  /// More than any machine needs.
  static constexpr unsigned most = 1024;

private:
  unsigned previous_;
};

/// A job with this many items is worth the cost of scheduling it, even for light items.
constexpr std::size_t min_parallel_items = 4096;

/// The number of parts for parallel work whose result depends on how it is divided,
/// such as a floating-point sum. It does not depend on the number of threads. With a
/// million items, each of 64 threads gets a few parts.
inline std::size_t
partCount(std::size_t size)
{
  constexpr std::size_t least = 16;
  constexpr std::size_t most = 256;
  return std::clamp(size / min_parallel_items, least, most);
}

/// Calls `job(number)` for each number below `count`, in any order. A job should take
/// long enough to be worth scheduling. The calling thread reports progress between its
/// jobs.
void
forEachJob(std::size_t count,
           const std::function<void(std::size_t)>& job,
           const Progress& progress = {});

/// Calls `work(i)` for each i below `size`, with `per_job` calls in each job.
template <typename Work>
void
forEachIndex(std::size_t size, std::size_t per_job, const Work& work)
{
  forEachJob((size + per_job - 1) / per_job, [&](std::size_t job) {
    const std::size_t last = std::min(size, (job + 1) * per_job);
    for (std::size_t i = job * per_job; i < last; ++i)
      work(i);
  });
}

/// The same for calls that take about as long as a loop over a point's neighbours.
template <typename Work>
void
forEachIndex(std::size_t size, const Work& work)
{
  forEachIndex(size, min_parallel_items / 2, work);
}

/// Divides the range from 0 to `size` into `count` parts, and calls
/// `work(part, first, last)` for each.
template <typename Work>
void
forEachPart(std::size_t size, std::size_t count, const Work& work)
{
  constexpr std::size_t least_per_job = 256;
  forEachIndex(count, 1 + least_per_job * count / (size + 1), [&](std::size_t part) {
    work(part, size * part / count, size * (part + 1) / count);
  });
}

template <typename Work>
void
forEachPart(std::size_t size, const Work& work)
{
  forEachPart(size, partCount(size), work);
}

/// The parts, one after the other.
template <typename Item>
Buffer<Item>
concatenate(const std::vector<Buffer<Item>>& parts)
{
  std::vector<std::size_t> starts{0};
  for (const Buffer<Item>& part : parts)
    starts.push_back(starts.back() + part.size());
  constexpr std::size_t least_parallel_bytes = 1 << 17;
  Buffer<Item> all = uninitialized<Item>(starts.back());
  forEachIndex(parts.size(),
               all.size() * sizeof(Item) < least_parallel_bytes ? parts.size() + 1 : 4,
               [&](std::size_t part) {
                 std::copy(
                     parts[part].begin(), parts[part].end(), all.data() + starts[part]);
               });
  return all;
}

/// All that `add(i, items)` appends for each i below `size`, in that order.
template <typename Item, typename Add>
Buffer<Item>
collect(std::size_t size, std::size_t per_job, const Add& add)
{
  std::vector<Buffer<Item>> parts((size + per_job - 1) / per_job);
  forEachJob(parts.size(), [&](std::size_t job) {
    Buffer<Item> items;
    const std::size_t last = std::min(size, (job + 1) * per_job);
    for (std::size_t i = job * per_job; i < last; ++i)
      add(i, items);
    parts[job] = std::move(items);
  });
  return concatenate(parts);
}

/// A list for each i below `size`, of what `add(i, items)` appends.
template <typename Add>
Lists
collectLists(std::size_t size, const Add& add)
{
  Lists lists;
  lists.starts.resize(size + 1);
  lists.items =
      collect<Index>(size, min_parallel_items / 4, [&](Index i, Indices& items) {
        const std::size_t before = items.size();
        add(i, items);
        lists.starts[i + 1] = items.size() - before;
      });
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  return lists;
}

} // namespace vsa_pcl
