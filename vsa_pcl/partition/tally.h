// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/moments.h>

// Parallel reductions by label. A *tally* is the accumulator of one label: any
// default-constructible type with operator+=.

namespace vsa_pcl {

/// A tally that keeps the minimum of its values.
template <typename T>
struct Minimum {
  T value = std::numeric_limits<T>::max();

  Minimum&
  operator+=(const Minimum& other)
  {
    value = std::min(value, other.value);
    return *this;
  }
};

/// Returns one tally for each label, by calling `add(first, last, tally)` in parallel
/// for each run of equal labels. Unassigned points are skipped. The result does not
/// depend on the number of threads.
template <typename Tally, typename Add>
std::vector<Tally>
tallyRuns(const Labels& labels, std::size_t label_count, const Add& add)
{
  const auto tally = [&](Index first, Index last) {
    std::vector<Tally> tallies(label_count);
    for (Index end = first; first < last; first = end) {
      const Label label = labels[first];
      while (end < last && labels[end] == label)
        ++end;
      if (label != unassigned)
        add(first, end, tallies[label]);
    }
    return tallies;
  };
  // Each part has its own tallies. With small regions, too many parts would make the
  // tallies cost more than the points.
  constexpr std::size_t points_per_tally = 16;
  const std::size_t size = labels.size();
  const std::size_t count = std::clamp<std::size_t>(
      size / (points_per_tally * (label_count + 1)), 1, partCount(size));
  std::vector<std::vector<Tally>> parts(count);
  forEachPart(size, count, [&](std::size_t part, Index first, Index last) {
    parts[part] = tally(first, last);
  });
  forEachIndex(label_count, min_parallel_items / count, [&](std::size_t label) {
    for (std::size_t part = 1; part < count; ++part)
      parts[0][label] += parts[part][label];
  });
  return std::move(parts[0]);
}

/// Like tallyRuns(), but calls `add(i, tally)` for each labelled index i.
template <typename Tally, typename Add>
std::vector<Tally>
tallyLabels(const Labels& labels, std::size_t label_count, const Add& add)
{
  return tallyRuns<Tally>(
      labels, label_count, [&](Index first, Index last, Tally& tally) {
        for (Index i = first; i < last; ++i)
          add(i, tally);
      });
}

/// Returns the moments of each label's points, where `point_of(i)` is point i.
template <typename PointOf>
std::vector<Moments>
sumLabels(const Labels& labels, std::size_t label_count, const PointOf& point_of)
{
  return tallyLabels<Moments>(labels, label_count, [&](Index i, Moments& sums) {
    sums.add(point_of(i).template cast<double>());
  });
}

} // namespace vsa_pcl
