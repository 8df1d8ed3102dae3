// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/partition/components.h>
#include <vsa_pcl/segmentation/primitives/mosaic.h>

#include <map>

namespace vsa_pcl::primitives {
namespace {

/// Picks sites that are further apart than their noise, and than its correlation.
Indices
thinSites(const Scan& scan, const NoiseField& noise)
{
  constexpr double least_spacing = 2.5; // In deviations
  // A small cloud is not thinned to nothing.
  constexpr double least_nodes = 1000;
  const double most_stride = std::max(1.0, scan.rows.size() / least_nodes);
  Indices sites;
  double due = 0;
  for (Index site = 0; site < scan.rows.size() && !scan.isMiss(site); ++site)
    if (site >= due) {
      sites.push_back(site);
      const double ratio = least_spacing / (noise[site].weight * noise[site].spacing);
      // Dropping a few sites would gain little, and would blur the borders.
      const double stride =
          std::min(std::max(1 / (1 - noise.sharedShare()), ratio * ratio), most_stride);
      due += stride < 2 ? 1 : stride;
    }
  return sites;
}

/// Edges that keep each planar region connected across the gaps between scan lines.
Edges
findBridges(const Graph& graph, const Labels& labels, std::size_t count)
{
  constexpr Index most_lag = 8;
  const Indices components = findComponents(graph, labels);
  Indices latest(count, no_index);
  Edges bridges;
  for (Index node = 0; node < labels.size(); ++node)
    if (labels[node] != unassigned)
      if (const Index before = std::exchange(latest[labels[node]], node);
          before != no_index && components[before] != components[node] &&
          node - before <= most_lag)
        bridges.emplace_back(before, node);
  return bridges;
}

} // namespace

Node::Node(Eigen::Vector3f position, const NoiseField::Block& block, Label label)
: point(std::move(position))
, weight(static_cast<float>(block.weight))
, variance(static_cast<float>(block.variance))
, planar_spread(static_cast<float>(block.planar_spread))
, planar_label(label)
{
  // An outlier costs as much as a point at 2.5 deviations of the planar stage.
  constexpr float margin = 3;
  outlier_cost = margin + std::log(planar_spread);
}

Mosaic::Mosaic(const Scan& scan,
               const Regions& regions,
               const Labels& site_labels,
               const NoiseField& noise,
               const Settings& settings)
: sites(thinSites(scan, noise))
, tree(sites.size() == scan.rows.size() ? scan.tree
                                        : BoxTree(gather(scan.sites(), sites)))
, nodes(sites.size())
, graph(buildGraph(tree, gather(scan.rows, sites), {settings.neighbourhood.count}))
, labels(gather(site_labels, sites))
, costs(sites.size())
, kinds(settings.primitives)
, viewpoint(scan.viewpoint)
, shared_noise(noise.sharedShare())
, discount(std::pow(1 - shared_noise, 2))
, limit(settings.tolerance > 0       ? settings.tolerance
        : settings.max_tolerance > 0 ? settings.max_tolerance
                                     : std::numeric_limits<double>::infinity())
{
  forEachIndex(nodes.size(), [&](Index n) {
    nodes[n] = {tree.points()[n], noise[sites[n]], labels[n]};
    for (const Index near : graph[n])
      nodes[n].spacing += (tree.points()[near] - tree.points()[n]).norm() *
                          nodes[n].weight / graph[n].size();
  });
  if (scan.scale.in_lines || scan.viewpoint.sees_rings)
    addNewEdges(graph, findBridges(graph, labels, regions.list.size()));
  pieces.resize(regions.list.size());
  const std::vector<Indices> members = listMembers();
  forEachIndex(pieces.size(), 4, [&](std::size_t label) {
    constexpr std::size_t sample_size = 1024;
    const Region& region = regions.list[label];
    Piece& piece = pieces[label];
    piece.fit.surface =
        Primitive(Plane{region.plane.centre - scan.origin, region.plane.normal});
    piece.size = members[label].size();
    piece.tolerance = region.tolerance;
    const Samples samples = sample(members[label], sample_size);
    if (!samples.empty())
      piece.fit.setSpread(
          region.tolerance *
          quantile(samples, 0.5, [](const Sample& own) { return own.weight; }));
    measureSpread(piece.fit, samples);
    measureSpread(piece.fit, samples);
    updateCosts(members[label]);
  });
  updateCosts(members.back());
  for (Index n = 0; n < nodes.size(); ++n)
    nodes[n].planar_cost = costs[n];
}

float
Mosaic::costOf(const Node& node, Label label) const
{
  if (label == unassigned)
    return node.outlier_cost;
  const Piece& piece = pieces[label];
  const float cost = costOf(node, piece.fit);
  const float most = node.kneeCost();
  return cost > most && (piece.is_new || label == node.planar_label) &&
                 std::abs(piece.fit.surface.signedDistance(
                     node.point.cast<double>())) <= std::min(limit, piece.tolerance)
             ? most
             : cost;
}

double
Mosaic::borderPrice(Index node, const Primitive& surface) const
{
  // Surfaces cross if they part by this many deviations from one node to the next.
  constexpr double distinct = 3.5;
  if (labels[node] == unassigned)
    return edge_price;
  const Eigen::Vector3d point = pointOf(node);
  const double cosine =
      surface.normalAt(point).dot(pieces[labels[node]].fit.surface.normalAt(point));
  return crossing_price +
         (parallel_price - crossing_price) *
             std::max(0.0,
                      1 - (1 - cosine * cosine) *
                              std::pow(nodes[node].spacing / distinct, 2));
}

double
Mosaic::priceOf(const Piece& piece) const
{
  constexpr double piece_price = 15;
  // The share that grows with the size is lower here than between the kinds of one
  // piece.
  return piece_price +
         primitives::priceOf(piece.fit.surface.kind, discount * piece.size / 2, 0);
}

bool
Mosaic::isClean(const Indices& some) const
{
  constexpr double most_variance = 0.25;
  return quantile(some, 0.5, [&](Index node) { return nodes[node].variance; }) <
         most_variance;
}

double
Mosaic::planarSpread(const Indices& some) const
{
  double sum = 0;
  for (const Index node : some)
    sum += nodes[node].planar_spread;
  return sum / some.size();
}

Samples
Mosaic::sample(const Indices& some, std::size_t count) const
{
  Samples samples(std::min(count, some.size()));
  for (std::size_t n = 0; n < samples.size(); ++n) {
    const Index node = some[n * some.size() / samples.size()];
    samples[n] = {pointOf(node), nodes[node].weight, costs[node]};
  }
  return samples;
}

void
Mosaic::addPiece(const Fit& fit, const Indices& some)
{
  // As far as errors are shared, it may deviate as much as the planar regions could.
  double tolerance = 0;
  for (const Index node : some)
    tolerance += shared_noise * Fit::in_deviations * nodes[node].planar_spread /
                 nodes[node].weight / some.size();
  const auto label = static_cast<Label>(pieces.size());
  pieces.push_back({fit, 0, tolerance, true, true});
  for (const Index node : some) {
    if (labels[node] != unassigned)
      pieces[labels[node]].is_open = true;
    relabel(node, label, costOf(node, label));
  }
}

void
Mosaic::relabel(Index node, Label label, float cost)
{
  if (const Label old = std::exchange(labels[node], label); old != unassigned) {
    --pieces[old].size;
    ++pieces[old].changes;
  }
  if (label != unassigned) {
    ++pieces[label].size;
    ++pieces[label].changes;
  }
  costs[node] = cost;
}

void
Mosaic::updateCosts(const Indices& some)
{
  constexpr float most_excess = 8; // For a node that a new fit has left behind
  for (const Index node : some)
    costs[node] =
        std::min(costOf(node, labels[node]), nodes[node].outlier_cost + most_excess);
}

std::vector<Indices>
Mosaic::listMembers() const
{
  return vsa_pcl::listMembers(labels, pieces.size());
}

Labels
Mosaic::findNeighbours(const Indices& some) const
{
  Labels all;
  for (const Index node : some)
    for (const Index near : graph[node])
      if (labels[near] != labels[node] && labels[near] != unassigned)
        all.push_back(labels[near]);
  std::sort(all.begin(), all.end());
  std::vector<std::pair<std::ptrdiff_t, Label>> counted;
  for (auto first = all.begin(), end = first; first != all.end(); first = end) {
    end = std::upper_bound(first, all.end(), *first);
    counted.emplace_back(first - end, *first);
  }
  std::sort(counted.begin(), counted.end());
  all.clear();
  for (const auto& [count, label] : counted)
    all.push_back(label);
  return all;
}

Surroundings
Mosaic::findSurroundings(Indices some) const
{
  constexpr std::size_t sample_size = 256;
  std::sort(some.begin(), some.end());
  Surroundings edges;
  for (const Index position : everyNth(some.size(), 1 + some.size() / sample_size))
    for (const Index near : graph[some[position]]) {
      if (std::binary_search(some.begin(), some.end(), near))
        ++edges.inner;
      else
        ++(labels[near] == unassigned ? edges.unassigned
           : isCurved(labels[near])   ? edges.curved
                                      : edges.planar);
    }
  return edges;
}

std::vector<Contact>
Mosaic::findContacts() const
{
  using Entry = std::pair<std::array<Label, 2>, Index>;
  Buffer<Entry> entries = collect<Entry>(
      labels.size(), min_parallel_items, [&](Index node, Buffer<Entry>& some) {
        const std::size_t first = some.size();
        const Label own = labels[node];
        for (const Index near : graph[node])
          if (const Label other = labels[near];
              other != own && other != unassigned && own != unassigned)
            if (const Entry entry{{std::min(own, other), std::max(own, other)}, node};
                std::find(some.begin() + first, some.end(), entry) == some.end())
              some.push_back(entry);
      });
  std::map<std::array<Label, 2>, Indices> groups;
  for (const auto& [pair, node] : entries)
    groups[pair].push_back(node);
  std::vector<Contact> contacts;
  contacts.reserve(groups.size());
  for (auto& [pair, some] : groups)
    contacts.push_back({pair, std::move(some)});
  return contacts;
}

} // namespace vsa_pcl::primitives
