// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/plane_energy.h>
#include <vsa_pcl/search/graph.h>

namespace vsa_pcl {

/// A graph of points in which each flat spot has become one cell. A point that fits
/// none of its neighbours is a cell of its own.
struct Contraction {
  Cloud cloud;
  Graph graph;   ///< Joins the cells whose points were joined
  Indices cells; ///< For each point
};

/// A cell is connected, and holds up to about `size` points that deviate by less than
/// `limit` from the plane of its first. The points are in spatial order, and so are the
/// cells.
Contraction
contract(const PlaneEnergy& energy, const Graph& graph, Index size, double limit);

} // namespace vsa_pcl
