// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/meshing/solid/minimum_cut.h>

#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>

namespace vsa_pcl::solid {
namespace {

using Network = boost::compressed_sparse_row_graph<boost::directedS,
                                                   boost::no_property,
                                                   boost::no_property,
                                                   boost::no_property,
                                                   Index,
                                                   Index>;
using Arc = Network::edge_descriptor;

/// It carries as much one way as the other.
struct Pipe {
  Index a;
  Index b;
  double capacity;
};

/// The nodes that stay with the source.
Filling
separate(const std::vector<Pipe>& pipes, Index size, Index source, Index sink)
{
  Indices next(size + 1);
  for (const Pipe& pipe : pipes) {
    ++next[pipe.a + 1];
    ++next[pipe.b + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  Edges ends(2 * pipes.size());
  std::vector<double> capacities(ends.size());
  std::vector<Arc> reverses(ends.size());
  for (const auto& [a, b, capacity] : pipes) {
    const Index there = next[a]++;
    const Index back = next[b]++;
    ends[there] = {a, b};
    ends[back] = {b, a};
    capacities[there] = capacities[back] = capacity;
    reverses[there] = {b, back};
    reverses[back] = {a, there};
  }

  Network network(boost::edges_are_sorted, ends.begin(), ends.end(), size);
  const auto of_arcs = [&](auto& values) {
    return boost::make_iterator_property_map(values.begin(),
                                             get(boost::edge_index, network));
  };
  const auto numbers = get(boost::vertex_index, network);
  std::vector<double> residuals(ends.size());
  std::vector<boost::default_color_type> colours(size);
  boost::boykov_kolmogorov_max_flow(
      network,
      of_arcs(capacities),
      of_arcs(residuals),
      of_arcs(reverses),
      boost::make_iterator_property_map(colours.begin(), numbers),
      numbers,
      source,
      sink);
  Filling with_source(size);
  for (Index node = 0; node < size; ++node)
    with_source[node] = colours[node] == colours[source];
  return with_source;
}

} // namespace

Filling
cutMinimally(const Complex& complex, const std::vector<int>& facings)
{
  // Points that face neither way can only make a facet cheap.
  constexpr double least_share = 0.05;
  const Index inside = complex.size;
  std::vector<double> earnings(complex.size); // Of a cell, if it is filled
  std::vector<Pipe> pipes;
  for (std::size_t f = 0; f < complex.facets.size(); ++f) {
    const Facet& facet = complex.facets[f];
    earnings[facet.cells[0]] += facings[f] * facet.covered;
    earnings[facet.cells[1]] -= facings[f] * facet.covered;
    // The cell beyond the box is the sink, to which each cell may have one pipe only.
    if (facet.cells[1] == Space::beyond)
      earnings[facet.cells[0]] -= facet.price;
    else
      pipes.push_back({facet.cells[0],
                       facet.cells[1],
                       facings[f] == 0
                           ? std::max(facet.cost(), least_share * facet.price)
                           : facet.price});
  }
  for (Index cell = Space::beyond + 1; cell < complex.size; ++cell)
    if (earnings[cell] != 0)
      pipes.push_back({cell,
                       earnings[cell] > 0 ? inside : Space::beyond,
                       std::abs(earnings[cell])});
  Filling filling = separate(pipes, complex.size + 1, inside, Space::beyond);
  filling.pop_back();
  return filling;
}

} // namespace vsa_pcl::solid
