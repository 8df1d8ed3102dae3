// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <algorithm>

namespace vsa_pcl {

/// Union-find in which the lowest member of a set stands for it, so that the result
/// does not depend on the order of the unions.
class DisjointSets {
public:
  explicit DisjointSets(std::size_t size) : parents_(allIndices(size)) {}

  Index
  find(Index member)
  {
    while (parents_[member] != member)
      member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  /// A quick test that is true only if the member is in the set that `root` stands for.
  bool
  isUnder(Index member, Index root) const
  {
    return parents_[member] == root;
  }

  /// Returns the member that stands for the union.
  Index
  unite(Index a, Index b)
  {
    a = find(a);
    b = find(b);
    return parents_[std::max(a, b)] = std::min(a, b);
  }

  /// A member of the same set, which is no higher.
  Index
  parentOf(Index member) const
  {
    return parents_[member];
  }

  /// For each member, the one that stands for its set.
  Indices
  roots() &&
  {
    for (Index& parent : parents_)
      parent = parents_[parent];
    return std::move(parents_);
  }

private:
  Indices parents_;
};

} // namespace vsa_pcl
