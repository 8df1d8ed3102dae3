// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <algorithm>

namespace vsa_pcl {

/// A set of indices that can be cleared in constant time, by means of generation
/// stamps. It serves as the visited set of many small graph searches.
class Marks {
public:
  explicit Marks(std::size_t size) : stamps_(size) {}

  bool
  contains(Index i) const
  {
    return stamps_[i] == current_;
  }

  /// Inserts the index, and returns false if it was already in the set.
  bool
  insert(Index i)
  {
    const bool is_new = !contains(i);
    stamps_[i] = current_;
    return is_new;
  }

  void
  erase(Index i)
  {
    stamps_[i] = 0;
  }

  void
  clear()
  {
    if (++current_ == 0) {
      std::fill(stamps_.begin(), stamps_.end(), 0);
      current_ = 1;
    }
  }

private:
  Buffer<std::uint32_t> stamps_;
  std::uint32_t current_ = 1;
};

} // namespace vsa_pcl
