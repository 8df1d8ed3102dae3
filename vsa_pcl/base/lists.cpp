// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/lists.h>

#include <algorithm>

namespace vsa_pcl {

void
addToLists(Lists& lists, Edges edges)
{
  // Working backwards moves each existing item only once, and in place.
  if (!std::is_sorted(edges.begin(), edges.end()))
    std::sort(edges.begin(), edges.end());
  Indices& items = lists.items;
  std::size_t unmoved = items.size();
  items.resize(items.size() + edges.size());
  for (Index later = lists.size(); !edges.empty(); edges.pop_back()) {
    const auto [list, item] = edges.back();
    const std::size_t end = later > list ? lists.starts[list + 1] : unmoved;
    std::copy_backward(items.begin() + end,
                       items.begin() + unmoved,
                       items.begin() + unmoved + edges.size());
    unmoved = end;
    items[end + edges.size() - 1] = item;
    for (; later > list; --later)
      lists.starts[later] += edges.size();
  }
}

void
removeFromLists(Lists& lists, const Buffer<std::size_t>& positions)
{
  Indices& items = lists.items;
  auto start = lists.starts.begin();
  for (std::size_t n = 0; n < positions.size(); ++n) {
    const std::size_t next = n + 1 < positions.size() ? positions[n + 1] : items.size();
    std::copy(items.begin() + positions[n] + 1,
              items.begin() + next,
              items.begin() + positions[n] - n);
    for (; start != lists.starts.end() && *start <= next; ++start)
      *start -= *start > positions[n] ? n + 1 : 0;
  }
  items.resize(items.size() - positions.size());
}

} // namespace vsa_pcl
