// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/base/minimum_cut.h>

#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>

namespace vsa_pcl {
namespace {

using Network = boost::compressed_sparse_row_graph<boost::directedS,
                                                   boost::no_property,
                                                   boost::no_property,
                                                   boost::no_property,
                                                   Index,
                                                   Index>;
using Arc = Network::edge_descriptor;

} // namespace

std::vector<bool>
minimumCut(const std::vector<FlowEdge>& flow_edges,
           Index size,
           Index source,
           Index sink)
{
  Indices next(size + 1);
  for (const FlowEdge& edge : flow_edges) {
    ++next[edge.a + 1];
    ++next[edge.b + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  Edges ends(2 * flow_edges.size());
  std::vector<double> capacities(ends.size());
  std::vector<Arc> reverses(ends.size());
  for (const auto& [a, b, capacity] : flow_edges) {
    const Index forward = next[a]++;
    const Index backward = next[b]++;
    ends[forward] = {a, b};
    ends[backward] = {b, a};
    capacities[forward] = capacities[backward] = capacity;
    reverses[forward] = {b, backward};
    reverses[backward] = {a, forward};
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
  std::vector<bool> with_source(size);
  for (Index node = 0; node < size; ++node)
    with_source[node] = colours[node] == colours[source];
  return with_source;
}

} // namespace vsa_pcl
