// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

namespace vsa_pcl {

/// A run of indices that something else owns.
struct IndexRange {
  const Index* first;
  const Index* last;

  const Index*
  begin() const
  {
    return first;
  }

  const Index*
  end() const
  {
    return last;
  }

  std::size_t
  size() const
  {
    return static_cast<std::size_t>(last - first);
  }

  bool
  empty() const
  {
    return first == last;
  }

  Index
  operator[](std::size_t position) const
  {
    return first[position];
  }
};

/// Many lists of indices in one flat array.
struct Lists {
  Buffer<std::size_t> starts{0}; ///< One more than there are lists
  Indices items;

  Index
  size() const
  {
    return static_cast<Index>(starts.size() - 1);
  }

  IndexRange
  operator[](Index list) const
  {
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }

  /// Makes a list of the items pushed since the last call.
  void
  closeList()
  {
    starts.push_back(items.size());
  }
};

using Edge = std::pair<Index, Index>;
using Edges = Buffer<Edge>;

/// Adds the second of each pair to the end of the list that the first names.
void
addToLists(Lists& lists, Edges edges);

/// Removes the items at these positions, which ascend.
void
removeFromLists(Lists& lists, const Buffer<std::size_t>& positions);

} // namespace vsa_pcl
