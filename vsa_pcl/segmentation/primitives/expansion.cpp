// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/segmentation/primitives/expansion.h>

#include <map>

namespace vsa_pcl::primitives {

Expander::Expander(const Mosaic& mosaic)
: mosaic_(mosaic)
, flooder_(mosaic.graph)
, taken_(mosaic.labels.size())
, border_prices_(mosaic.labels.size())
, costs_(mosaic.labels.size())
{}

Indices
Expander::flood(const Fit& fit, const Indices& seeds)
{
  constexpr std::size_t most_growth = 8; // A fit does not hold further from its nodes
  surface_ = fit.surface;
  flooder_.reset();
  taken_.clear();
  return flooder_.run(
      seeds,
      [&](Index node) {
        const float cost = costs_[node] = mosaic_.costOf(mosaic_.nodes[node], fit);
        if (!(cost < mosaic_.costs[node] + slack))
          return std::isfinite(cost) ? Role::passage : Role::wall;
        taken_.insert(node);
        border_prices_[node] = -1;
        return Role::member;
      },
      most_growth * seeds.size());
}

double
Expander::borderPriceAt(Index node)
{
  float& price = border_prices_[node];
  return price = price < 0 ? static_cast<float>(mosaic_.borderPrice(node, surface_))
                           : price;
}

double
Expander::excessOf(Index node)
{
  int edges = 0;
  for (const Index near : mosaic_.graph[node])
    edges += taken_.contains(near)                          ? -1
             : mosaic_.labels[near] == mosaic_.labels[node] ? 1
                                                            : 0;
  const double excess = costs_[node] - mosaic_.costs[node];
  // The least price often decides it, and saves two normals.
  const double bound = excess + Mosaic::crossing_price * edges;
  return bound * edges >= 0 && edges != 0 ? bound
                                          : excess + borderPriceAt(node) * edges;
}

void
Expander::peel(Indices& nodes)
{
  Indices waiting = nodes;
  while (!waiting.empty()) {
    const Index node = waiting.back();
    waiting.pop_back();
    if (!taken_.contains(node) || excessOf(node) <= 0)
      continue;
    taken_.erase(node);
    for (const Index near : mosaic_.graph[node])
      if (taken_.contains(near))
        waiting.push_back(near);
  }
  nodes.erase(std::remove_if(nodes.begin(),
                             nodes.end(),
                             [&](Index node) { return !taken_.contains(node); }),
              nodes.end());
}

void
Expander::keepLargestComponent(const Fit& fit, Indices& nodes)
{
  std::vector<Indices> components = flooder_.separate(nodes, [&](Index node) {
    return taken_.contains(node) ? Role::member : mosaic_.roleOfOther(node, fit);
  });
  for (std::size_t n = 1; n < components.size(); ++n)
    for (const Index node : components[n])
      taken_.erase(node);
  nodes = std::move(components[0]);
}

double
Expander::gainOf(const Piece& piece, const Indices& nodes)
{
  double gain = -mosaic_.priceOf(piece);
  double before = 0;
  double after = 0;
  double expected = 0;
  std::map<Label, double> shares;
  for (const Index node : nodes) {
    const Label label = mosaic_.labels[node];
    gain += mosaic_.gainAt(node, costs_[node]);
    before += mosaic_.costs[node];
    after += costs_[node];
    const double variance = mosaic_.nodes[node].variance;
    expected += variance / 2 + (1 - variance) * std::log(Fit::least_spread);
    int edge_ends = 0;
    for (const Index near : mosaic_.graph[node])
      if (taken_.contains(near))
        edge_ends += mosaic_.labels[near] != label ? 1 : 0;
      else
        edge_ends -= mosaic_.labels[near] == label ? 2 : 0;
    gain += edge_ends == 0 ? 0 : borderPriceAt(node) * edge_ends / 2;
    ++shares[label];
  }
  // A fit that is closer than the noise has only followed the noise.
  gain -= mosaic_.discount *
          (std::max(0.0, expected - after) - std::max(0.0, expected - before));
  // What is left of a piece that loses most of its nodes will be dissolved.
  shares.erase(unassigned);
  for (const auto& [label, count] : shares)
    gain += count / mosaic_.pieces[label].size * mosaic_.priceOf(mosaic_.pieces[label]);
  return gain;
}

bool
Expander::isRediscovery(const Indices& nodes, std::size_t seed_size) const
{
  constexpr std::size_t much_larger = 4;
  const Label label = mosaic_.labels[nodes[nodes.size() * 3 / 4]];
  const std::size_t count = std::count_if(nodes.begin(), nodes.end(), [&](Index node) {
    return mosaic_.labels[node] == label;
  });
  return label != unassigned && count > much_larger * seed_size &&
         4 * count > 3 * nodes.size();
}

std::optional<Expansion>
Expander::grow(Fit fit, Indices seeds)
{
  constexpr int max_rounds = 30;
  constexpr std::size_t sample_size = 160;
  constexpr double least_growth = 1.03;
  constexpr std::size_t least_to_fit = 10;
  const std::size_t seed_size = seeds.size();
  Indices nodes = std::move(seeds);
  std::size_t most = 0;
  for (int round = 0;; ++round) {
    checkCancelled();
    nodes = flood(fit, nodes);
    peel(nodes);
    if (nodes.size() < least_to_fit || isRediscovery(nodes, seed_size))
      return std::nullopt;
    if (nodes.size() < least_growth * most || round == max_rounds) {
      keepLargestComponent(fit, nodes);
      const Piece piece{fit, static_cast<Index>(nodes.size()), 0, true, true};
      const double gain = gainOf(piece, nodes);
      if (nodes.size() < Mosaic::min_nodes)
        return std::nullopt;
      return Expansion{fit, std::move(nodes), gain};
    }
    most = nodes.size();
    const Samples samples = mosaic_.sample(nodes, sample_size);
    fit = fitSimplest(fit, samples, mosaic_.kinds, mosaic_.shared_noise);
  }
}

} // namespace vsa_pcl::primitives
