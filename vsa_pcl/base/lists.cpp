// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/lists.h>

#include <algorithm>

namespace vsa_pcl {

void
addToLists(Lists& lists, Edges edges)
{
  // From the back, so that each list moves once, in place.
  std::sort(edges.begin(), edges.end());
  lists.items.resize(lists.items.size() + edges.size());
  for (Index list = lists.size(); !edges.empty();) {
    --list;
    const auto first = lists.items.begin() + lists.starts[list];
    const auto last = lists.items.begin() + lists.starts[list + 1];
    auto end = last + edges.size();
    lists.starts[list + 1] += edges.size();
    for (; !edges.empty() && edges.back().first == list; edges.pop_back())
      *--end = edges.back().second;
    if (end != last)
      std::copy_backward(first, last, end);
  }
}

} // namespace vsa_pcl
