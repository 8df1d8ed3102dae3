// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/graph.h>

namespace vsa_pcl {

/// Two regions that the graph joins.
struct Border {
  Index low;   ///< The lower label
  Index high;  ///< The higher label
  Index edges; ///< The number of edges between them
};

/// Each pair of neighbouring regions once, ordered by the lower label. An edge between
/// two of the cloud's cells counts for several.
std::vector<Border>
findBorders(const Graph& graph,
            const Labels& labels,
            Label label_count,
            const Cloud& cloud = {});

/// The edges of the graph between two regions, each once.
Edges
findBorderEdges(const Graph& graph, const Labels& labels);

/// Adds up the entries for each pair, and orders them by the lower label.
std::vector<Border>
combineBorders(const std::vector<Border>& borders, Label label_count);

} // namespace vsa_pcl
