// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <initializer_list>

namespace vsa_pcl {

/// A set of indices, stored as a bit vector with constant-time rank queries. It takes
/// under two bits for each possible index, where a table of ranks would take 32. That
/// matters because page faults on fresh memory are slow.
class RankedSet {
public:
  /// Builds the union of the lists. Their indices must be below `size`, and may be
  /// unsorted and repeated.
  RankedSet(std::initializer_list<const Indices*> lists, std::size_t size)
  : words_(size / bits + 1)
  , before_(words_.size())
  {
    for (const Indices* list : lists)
      for (const Index i : *list)
        words_[i / bits] |= std::uint64_t{1} << i % bits;
    for (std::size_t word = 0; word < words_.size(); ++word) {
      before_[word] = size_;
      size_ += countBits(words_[word]);
    }
  }

  Index
  size() const
  {
    return size_;
  }

  /// Returns the members in ascending order.
  Indices
  members() const
  {
    Indices all;
    all.reserve(size_);
    for (std::size_t word = 0; word < words_.size(); ++word)
      for (std::uint64_t left = words_[word]; left != 0; left &= left - 1)
        all.push_back(word * bits + countBits(~left & (left - 1)));
    return all;
  }

  /// Returns the number of members that are smaller than `i`.
  Index
  rank(Index i) const
  {
    return before_[i / bits] +
           countBits(words_[i / bits] & ((std::uint64_t{1} << i % bits) - 1));
  }

private:
  static constexpr std::size_t bits = 64;

  /// Returns the population count. Without processor-specific compiler flags,
  /// std::bitset would make a library call for it.
  static Index
  countBits(std::uint64_t word)
  {
    word -= word >> 1 & 0x5555555555555555U;
    word = (word & 0x3333333333333333U) + (word >> 2 & 0x3333333333333333U);
    word = (word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FU;
    return static_cast<Index>(word * 0x0101010101010101U >> 56);
  }

  Buffer<std::uint64_t> words_;
  Indices before_;
  Index size_ = 0;
};

} // namespace vsa_pcl
