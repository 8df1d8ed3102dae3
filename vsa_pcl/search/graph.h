// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/search.h>

namespace vsa_pcl {

/// Each point's neighbours. If a lists b then b lists a, and no point lists itself.
using Graph = Lists;

/// Whether that holds, for assertions.
bool
isSymmetric(const Graph& graph);

/// Adds edges that the graph does not have yet.
void
addEdges(Graph& graph, Edges edges);

/// Removes edges that the graph has.
void
removeEdges(Graph& graph, const Edges& edges);

/// Joins two points when either lists the other.
Graph
symmetric(const Lists& neighbours);

/// The graph of finite, distinct points. With the k nearest, no edge crosses a gap that
/// is much wider than the spacing at either end. `rows` is passed on to the search.
Graph
buildGraph(const BoxTree& tree,
           const Indices& rows,
           const Neighbourhood& neighbourhood);

/// The same before it is made symmetric: each point's own neighbours, nearest first.
Lists
findNeighbours(const BoxTree& tree,
               const Indices& rows,
               const Neighbourhood& neighbourhood);

/// The graph of the rows of a cloud, numbered as in `site_rows.items`, from that of its
/// sites. The rows of one site form a chain, and the first few have its neighbours.
Graph
graphOfRows(Graph site_graph, const Lists& site_rows);

} // namespace vsa_pcl
