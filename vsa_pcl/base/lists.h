// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

namespace vsa_pcl {

/// A non-owning view of a contiguous range of indices.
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

/// Many lists of indices in one flat array, in compressed sparse row (CSR) layout.
struct Lists {
  /// The offset of each list in `items`, followed by the total size.
  Buffer<std::size_t> starts{0};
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

  /// Ends the current list, which holds the items pushed since the previous call.
  void
  closeList()
  {
    starts.push_back(items.size());
  }
};

using Edge = std::pair<Index, Index>;
using Edges = Buffer<Edge>;

/// For each pair (list, item) in `edges`, appends the item to that list.
void
addToLists(Lists& lists, Edges edges);

/// Removes the items at the given positions in `lists.items`. The positions must be in
/// ascending order.
void
removeFromLists(Lists& lists, const Buffer<std::size_t>& positions);

} // namespace vsa_pcl
