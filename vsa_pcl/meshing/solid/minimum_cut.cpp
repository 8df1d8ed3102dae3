// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/minimum_cut.h>
#include <vsa_pcl/meshing/solid/minimum_cut.h>

namespace vsa_pcl::solid {

Occupancy
findOptimalOccupancy(const CellComplex& complex, const std::vector<int>& orientations)
{
  // Points of unknown orientation can only lower a facet's cost, to this fraction at
  // most, since a capacity must not be negative.
  constexpr double min_fraction = 0.05;
  const Index inside = complex.size;
  std::vector<double> gains(complex.size); // What each cell gains if it is occupied
  std::vector<FlowEdge> flow_edges;
  for (std::size_t f = 0; f < complex.facets.size(); ++f) {
    const Facet& facet = complex.facets[f];
    gains[facet.cells[0]] += orientations[f] * facet.covered;
    gains[facet.cells[1]] -= orientations[f] * facet.covered;
    // The exterior cell is the sink, to which each cell may have only one edge.
    if (facet.cells[1] == BspTree::exterior)
      gains[facet.cells[0]] -= facet.area_cost;
    else
      flow_edges.push_back({facet.cells[0],
                            facet.cells[1],
                            orientations[f] == 0
                                ? std::max(facet.cost(), min_fraction * facet.area_cost)
                                : facet.area_cost});
  }
  for (Index cell = BspTree::exterior + 1; cell < complex.size; ++cell)
    if (gains[cell] != 0)
      flow_edges.push_back(
          {cell, gains[cell] > 0 ? inside : BspTree::exterior, std::abs(gains[cell])});
  Occupancy occupancy =
      minimumCut(flow_edges, complex.size + 1, inside, BspTree::exterior);
  occupancy.pop_back();
  return occupancy;
}

} // namespace vsa_pcl::solid
