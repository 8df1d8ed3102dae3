// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/graph.h>

namespace vsa_pcl {

/// An edge of the region adjacency graph: two regions that the neighbour
/// graph connects.
struct Border {
  Index low;   ///< The lower label
  Index high;  ///< The higher label
  float edges; ///< The number of graph edges between the two regions
};

/// Returns each pair of adjacent regions once, ordered by the lower label. An edge
/// between two cells of `cloud` counts by its weight.
std::vector<Border>
findBorders(const Graph& graph,
            const Labels& labels,
            Label label_count,
            const Cloud& cloud = {});

/// Returns each edge of the graph that connects two different regions, once.
Edges
findBorderEdges(const Graph& graph, const Labels& labels);

/// Combines the borders between the same two regions by adding up their edges, and
/// orders the result by the lower label.
std::vector<Border>
combineBorders(const std::vector<Border>& borders, Label label_count);

} // namespace vsa_pcl
