// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <algorithm>

namespace vsa_pcl {

/// Union-find with path halving. The root of a set is its smallest member, so the
/// result does not depend on the order of the unions.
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

  /// Returns whether `root` is the member's direct parent. This is a fast test that is
  /// sufficient, but not necessary, for membership in the set of `root`.
  bool
  hasParent(Index member, Index root) const
  {
    return parents_[member] == root;
  }

  /// Merges two sets, and returns the root of their union.
  Index
  unite(Index a, Index b)
  {
    a = find(a);
    b = find(b);
    return parents_[std::max(a, b)] = std::min(a, b);
  }

  /// Returns the root of each member's set.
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
