// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/plane_energy.h>
#include <vsa_pcl/search/graph.h>

namespace vsa_pcl {

/// A coarsened graph, in which each small planar group of points is contracted to one
/// cell. A point that fits none of its neighbours is a cell of its own.
struct Contraction {
  Cloud cloud;
  Graph graph;   ///< Connects two cells if any of their points were adjacent
  Indices cells; ///< The cell of each original point
};

/// Coarsens the graph by growing cells breadth-first. A cell is connected, and holds up
/// to about `size` points whose deviation from the tangent plane of its seed is below
/// `limit`. The points must be in spatial order, and the cells keep that order.
Contraction
contract(const PlaneEnergy& energy, const Graph& graph, Index size, double limit);

} // namespace vsa_pcl
