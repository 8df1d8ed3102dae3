// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <bitset>

namespace vsa_pcl {

/// A set of indices that tells each member's place in ascending order. It takes under
/// two bits for each possible index, where a table of places would take 32, and
/// touching fresh memory is slow.
class RankedSet {
public:
  /// The members are below `size`, in any order, and may be repeated.
  RankedSet(const Indices& members, std::size_t size)
  : words_(size / bits + 1)
  , before_(words_.size())
  {
    for (const Index i : members)
      words_[i / bits][i % bits] = true;
    for (std::size_t word = 0; word < words_.size(); ++word) {
      before_[word] = size_;
      size_ += words_[word].count();
    }
  }

  Index
  size() const
  {
    return size_;
  }

  bool
  contains(Index i) const
  {
    return words_[i / bits][i % bits];
  }

  /// The number of members below this index.
  Index
  rank(Index i) const
  {
    return before_[i / bits] + (words_[i / bits] << (bits - i % bits)).count();
  }

private:
  static constexpr std::size_t bits = 64;

  std::vector<std::bitset<bits>> words_;
  Indices before_;
  Index size_ = 0;
};

} // namespace vsa_pcl
