// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/minimum_cut.h>
#include <vsa_pcl/meshing/solid/minimum_cut.h>

namespace vsa_pcl::solid {

Filling
cutMinimally(const Complex& complex, const std::vector<int>& facings)
{
  // Points that face neither way can only make a facet cheap.
  constexpr double least_share = 0.05;
  const Index inside = complex.size;
  std::vector<double> earnings(complex.size); // Of a cell, if it is filled
  std::vector<FlowEdge> flow_edges;
  for (std::size_t f = 0; f < complex.facets.size(); ++f) {
    const Facet& facet = complex.facets[f];
    earnings[facet.cells[0]] += facings[f] * facet.covered;
    earnings[facet.cells[1]] -= facings[f] * facet.covered;
    // The cell beyond the box is the sink, to which each cell may have one edge only.
    if (facet.cells[1] == Space::beyond)
      earnings[facet.cells[0]] -= facet.price;
    else
      flow_edges.push_back({facet.cells[0],
                            facet.cells[1],
                            facings[f] == 0
                                ? std::max(facet.cost(), least_share * facet.price)
                                : facet.price});
  }
  for (Index cell = Space::beyond + 1; cell < complex.size; ++cell)
    if (earnings[cell] != 0)
      flow_edges.push_back({cell,
                            earnings[cell] > 0 ? inside : Space::beyond,
                            std::abs(earnings[cell])});
  Filling filling = minimumCut(flow_edges, complex.size + 1, inside, Space::beyond);
  filling.pop_back();
  return filling;
}

} // namespace vsa_pcl::solid
