// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/search.h>

namespace vsa_pcl {

/// An undirected graph as adjacency lists. If a lists b then b lists a, and no point
/// lists itself.
using Graph = Lists;

/// Returns whether the graph is symmetric and has no self-loops. It is meant
/// for assertions.
bool
isSymmetric(const Graph& graph);

/// Adds those of the edges that the graph does not have yet. None may be a loop.
void
addNewEdges(Graph& graph, Edges edges);

/// Returns the symmetric graph that connects two points if either lists the other.
Graph
symmetric(const Lists& neighbours);

/// Builds the neighbour graph of finite, distinct points. In a k-nearest-neighbour
/// graph, edges that are much longer than the spacing at either end are left out.
/// `rows` is passed on to searchNeighbours().
Graph
buildGraph(const BoxTree& tree,
           const Indices& rows,
           const Neighbourhood& neighbourhood);

/// Expands a graph of sites into a graph of rows, numbered as in `site_rows.items`. The
/// rows of one site form a chain, and the first few of them are connected to the
/// site's neighbours.
Graph
graphOfRows(Graph site_graph, const Lists& site_rows);

} // namespace vsa_pcl
