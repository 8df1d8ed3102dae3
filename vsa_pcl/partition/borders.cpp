// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/partition/borders.h>

#include <array>
#include <numeric>

namespace vsa_pcl {

std::vector<Border>
findBorders(const Graph& graph,
            const Labels& labels,
            Label label_count,
            const Cloud& cloud)
{
  std::vector<std::vector<Border>> parts(partCount(graph.size()));
  forEachPart(graph.size(), [&](std::size_t part, Index first, Index last) {
    std::vector<Border>& borders = parts[part];
    // The points are in spatial order, so the same pair of regions tends to recur many
    // times in succession. This direct-mapped cache combines most of the repeats.
    std::array<std::size_t, 256> latest{};
    const auto add = [&](const Border& border) {
      std::size_t& slot = latest[(border.low * 17 + border.high) % latest.size()];
      if (slot < borders.size() && borders[slot].low == border.low &&
          borders[slot].high == border.high)
        borders[slot].edges += border.edges;
      else {
        slot = borders.size();
        borders.push_back(border);
      }
    };
    for (Index i = first; i < last; ++i) {
      const Label own = labels[i];
      if (own == unassigned)
        continue;
      // The higher labels in turn, with no branch for each edge. Most points have none.
      Label other = own;
      for (const Index j : graph[i])
        other = std::max(other, labels[j]);
      while (other > own) {
        float edges = 0;
        Label next = own;
        for (const Index j : graph[i]) {
          edges += maskedBy(labels[j] == other, cloud.edgeWeight(i, j));
          next = std::max(next, labels[j] | -static_cast<Label>(labels[j] >= other));
        }
        add({static_cast<Index>(own),
             static_cast<Index>(std::exchange(other, next)),
             edges});
      }
    }
  });
  for (std::size_t part = 1; part < parts.size(); ++part)
    parts[0].insert(parts[0].end(), parts[part].begin(), parts[part].end());
  return combineBorders(parts[0], label_count);
}

Edges
findBorderEdges(const Graph& graph, const Labels& labels)
{
  return collect<Edge>(
      graph.size(), min_parallel_items / 2, [&](Index i, Edges& edges) {
        if (labels[i] != unassigned)
          for (const Index j : graph[i])
            if (labels[j] > labels[i])
              edges.emplace_back(i, j);
      });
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
    std::size_t& slot = latest[border.high];
    if (slot < kept && sorted[slot].low == border.low &&
        sorted[slot].high == border.high)
      sorted[slot].edges += border.edges;
    else
      sorted[slot = kept++] = border;
  }
  sorted.resize(kept);
  return sorted;
}

} // namespace vsa_pcl
