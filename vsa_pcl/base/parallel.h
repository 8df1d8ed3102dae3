// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/base/lists.h>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>

// All of the engine's threads start here. Work may throw: the rest of it is then
// skipped, and the exception reaches the caller.

namespace vsa_pcl {

/// Sets how many threads the parallel work started from this thread uses, for as long
/// as it lives. Zero leaves OpenMP's choice. Throws std::invalid_argument for an absurd
/// count.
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
  int previous_;
};

/// Parallel work whose result depends on how it is divided, such as a sum of
/// floating-point numbers, is always divided into so many parts, however many threads
/// there are.
constexpr std::size_t part_count = 16;
/// Waking the threads costs more than a loop over fewer items.
constexpr std::size_t least_parallel_items = 4096;

/// Calls `job(number)` for each number below `count`, in any order. Each should be
/// worth a thread's while. The calling thread reports progress between its jobs.
void
forEachJob(std::size_t count,
           const std::function<void(std::size_t)>& job,
           const Progress& progress = {});

/// Calls `work(i)` for each i below `size`, in jobs of so many.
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

/// The same for work that takes about as long as a look at a point's neighbours.
template <typename Work>
void
forEachIndex(std::size_t size, const Work& work)
{
  forEachIndex(size, least_parallel_items / 2, work);
}

/// Calls `work(part, first, last)` for each part of the range from 0 to `size`.
template <typename Work>
void
forEachPart(std::size_t size, const Work& work)
{
  forEachIndex(
      part_count, size < least_parallel_items ? part_count : 1, [&](std::size_t part) {
        work(part, size * part / part_count, size * (part + 1) / part_count);
      });
}

/// All that `add(i, items)` appends for each i below `size`, in that order.
template <typename Item, typename Add>
std::vector<Item>
collect(std::size_t size, std::size_t per_job, const Add& add)
{
  std::vector<std::vector<Item>> parts((size + per_job - 1) / per_job);
  forEachJob(parts.size(), [&](std::size_t job) {
    std::vector<Item> items;
    for (std::size_t i = job * per_job; i < std::min(size, (job + 1) * per_job); ++i)
      add(i, items);
    parts[job] = std::move(items);
  });
  std::size_t count = 0;
  for (const std::vector<Item>& part : parts)
    count += part.size();
  std::vector<Item> all;
  all.reserve(count);
  for (const std::vector<Item>& part : parts)
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

/// A list for each i below `size`, of what `add(i, items)` appends.
template <typename Add>
Lists
collectLists(std::size_t size, const Add& add)
{
  Lists lists;
  lists.starts.resize(size + 1);
  lists.items =
      collect<Index>(size, least_parallel_items / 4, [&](Index i, Indices& items) {
        const std::size_t before = items.size();
        add(i, items);
        lists.starts[i + 1] = items.size() - before;
      });
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  return lists;
}

} // namespace vsa_pcl
