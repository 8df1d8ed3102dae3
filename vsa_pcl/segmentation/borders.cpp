// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/borders.h>

#include <numeric>

namespace vsa_pcl {

std::vector<Border>
findBorders(const Graph& graph, const Labels& labels, Label label_count)
{
  std::vector<Border> borders;
  // Points are in spatial order, so a region mostly meets the same one many times
  // running.
  std::vector<std::size_t> latest(label_count, 0);
  for (Index i = 0; i < graph.size(); ++i) {
    if (labels[i] == unassigned)
      continue;
    for (const Index j : graph[i]) {
      if (labels[j] <= labels[i])
        continue;
      const Border border{
          static_cast<Index>(labels[i]), static_cast<Index>(labels[j]), 1};
      std::size_t& entry = latest[border.high];
      if (entry < borders.size() && borders[entry].low == border.low &&
          borders[entry].high == border.high)
        ++borders[entry].edges;
      else {
        entry = borders.size();
        borders.push_back(border);
      }
    }
  }
  return combineBorders(borders, label_count);
}

std::vector<Border>
combineBorders(const std::vector<Border>& borders, Label label_count)
{
  std::vector<std::size_t> next(label_count + std::size_t{1});
  for (const Border& border : borders)
    ++next[border.low + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Border> sorted(borders.size());
  for (const Border& border : borders)
    sorted[next[border.low]++] = border;

  std::vector<std::size_t>& latest = next;
  std::size_t kept = 0;
  for (const Border border : sorted) {
    std::size_t& entry = latest[border.high];
    if (entry < kept && sorted[entry].low == border.low &&
        sorted[entry].high == border.high)
      sorted[entry].edges += border.edges;
    else
      sorted[entry = kept++] = border;
  }
  sorted.resize(kept);
  return sorted;
}

} // namespace vsa_pcl
