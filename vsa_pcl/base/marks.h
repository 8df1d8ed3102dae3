// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <algorithm>

namespace vsa_pcl {

/// A set of indices that is emptied in constant time, for the many small searches.
class Marks {
public:
  explicit Marks(std::size_t size) : stamps_(size) {}

  bool
  contains(Index i) const
  {
    return stamps_[i] == current_;
  }

  /// Returns false if it was there already.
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
