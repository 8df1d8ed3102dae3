// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <algorithm>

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

/// Whether the range holds the item. It is fastest for the usual number of neighbours.
inline bool
contains(IndexRange range, Index item)
{
  constexpr std::size_t width = 8;
  int matches = 0;
  if (range.size() < width) {
    for (const Index own : range)
      matches |= static_cast<int>(own == item);
    return matches != 0;
  }
  // The last block may overlap the one before it.
  for (const Index* block = range.first;; block += width) {
    block = std::min(block, range.last - width);
    for (std::size_t n = 0; n < width; ++n)
      matches |= -static_cast<int>(block[n] == item);
    if (block + width == range.last)
      return matches != 0;
  }
}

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
