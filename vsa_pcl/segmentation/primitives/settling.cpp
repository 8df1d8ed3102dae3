// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/segmentation/primitives/evidence.h>
#include <vsa_pcl/segmentation/primitives/settling.h>

namespace vsa_pcl::primitives {
namespace {

bool
isOpen(const Mosaic& mosaic, Label label)
{
  return label != unassigned && mosaic.pieces[label].is_open;
}

/// Moves a node to the label that lowers the energy most. Returns whether it moved.
bool
switchNode(Mosaic& mosaic, Index node)
{
  const IndexRange near = mosaic.graph[node];
  const Label own = mosaic.labels[node];
  const auto bonus = [&](Label label) {
    return Mosaic::edge_price *
           std::count_if(near.begin(), near.end(), [&](Index other) {
             return mosaic.labels[other] == label;
           });
  };
  constexpr double least_gain = 1e-3;
  double least = mosaic.costs[node] - bonus(own) - least_gain;
  std::pair<Label, float> best{own, 0};
  const auto attempt = [&](Label label) {
    const float cost = mosaic.costOf(node, label);
    if (const double total = cost - bonus(label); total < least) {
      least = total;
      best = {label, cost};
    }
  };
  Label latest = own;
  for (const Index other : near)
    if (const Label label = mosaic.labels[other];
        label != own && label != latest && isOpen(mosaic, label))
      attempt(latest = label);
  if (isOpen(mosaic, own))
    attempt(unassigned);
  if (best.first != own)
    mosaic.relabel(node, best.first, best.second);
  return best.first != own;
}

/// Hands a piece's nodes to its neighbours, if that lowers the energy. The heirs get
/// them in their lists.
void
tryToDissolve(Mosaic& mosaic, Label label, std::vector<Indices>& members)
{
  constexpr std::size_t most_heirs = 8;
  const Indices& nodes = members[label];
  Labels heirs = mosaic.findNeighbours(nodes);
  heirs.resize(std::min(heirs.size(), most_heirs));
  const bool is_small = nodes.size() < Mosaic::min_nodes;
  const double price = mosaic.priceOf(mosaic.pieces[label]);
  // No border can be worth more than this, for each node.
  constexpr double most_border = 1.5;
  double gain = price;
  std::vector<std::pair<float, Label>> choices;
  for (const Index node : nodes) {
    auto& best = choices.emplace_back(mosaic.costOf(node, unassigned), unassigned);
    for (const Label heir : heirs)
      best = std::min(best, {mosaic.costOf(node, heir), heir});
    gain += mosaic.gainAt(node, best.first);
    if (gain + price + most_border * choices.size() < 0 && !is_small)
      return;
  }
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    const Label heir = choices[n].second;
    int edge_ends = 0;
    for (const Index near : mosaic.graph[nodes[n]])
      if (mosaic.labels[near] != label)
        edge_ends += mosaic.labels[near] == heir ? 2 : 0;
      else if (choices[std::lower_bound(nodes.begin(), nodes.end(), near) -
                       nodes.begin()]
                   .second != heir)
        --edge_ends;
    if (edge_ends != 0)
      gain += (heir == unassigned
                   ? Mosaic::crossing_price
                   : mosaic.borderPrice(nodes[n], mosaic.pieces[heir].fit.surface)) *
              edge_ends / 2;
  }
  if (gain <= 0 && !is_small)
    return;
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    mosaic.relabel(nodes[n], choices[n].second, choices[n].first);
    if (choices[n].second != unassigned)
      members[choices[n].second].push_back(nodes[n]);
  }
}

} // namespace

void
switchNodes(Mosaic& mosaic)
{
  const Labels& labels = mosaic.labels;
  Indices waiting =
      collect<Index>(labels.size(), min_parallel_items, [&](Index node, Indices& some) {
        const IndexRange near = mosaic.graph[node];
        if (std::any_of(near.begin(),
                        near.end(),
                        [&](Index other) { return labels[other] != labels[node]; }) ||
            mosaic.costs[node] >
                mosaic.costOf(node, unassigned) + Mosaic::edge_price * near.size())
          some.push_back(node);
      });
  for (const Index node : waiting)
    if (mosaic.isCurved(labels[node]))
      for (const Index near : mosaic.graph[node])
        if (labels[near] != unassigned)
          mosaic.pieces[labels[near]].is_open = true;
  std::vector<bool> is_waiting(labels.size());
  for (const Index node : waiting)
    is_waiting[node] = true;
  for (std::size_t next = 0; next < waiting.size(); ++next) {
    checkCancelled(next);
    const Index node = waiting[next];
    is_waiting[node] = false;
    if (switchNode(mosaic, node))
      for (const Index near : mosaic.graph[node])
        if (!is_waiting[near]) {
          is_waiting[near] = true;
          waiting.push_back(near);
        }
  }
}

void
refitPieces(Mosaic& mosaic)
{
  constexpr std::size_t sample_size = 600;
  constexpr std::size_t final_size = 4096;
  constexpr int steps = 3;
  const std::vector<Indices> members = mosaic.listMembers();
  forEachJob(mosaic.pieces.size(), [&](std::size_t label) {
    Piece& piece = mosaic.pieces[label];
    if (!piece.is_open || piece.changes == 0 || piece.size < Mosaic::min_nodes)
      return;
    Samples samples = mosaic.sample(members[label], sample_size);
    piece.fit = fitSimplest(piece.fit, samples, mosaic.kinds, mosaic.shared_noise);
    if (piece.size > sample_size) {
      samples = mosaic.sample(members[label], final_size);
      refine(
          piece.fit.surface, samples, Fit::in_deviations * piece.fit.spread(), steps);
      measureSpread(piece.fit, samples);
    }
    piece.changes = 0;
    mosaic.updateCosts(members[label]);
  });
}

void
dissolvePieces(Mosaic& mosaic)
{
  std::vector<Indices> members = mosaic.listMembers();
  Indices order = allIndices(mosaic.pieces.size());
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return mosaic.pieces[a].size < mosaic.pieces[b].size;
  });
  for (const Index label : order)
    if (mosaic.pieces[label].is_open && mosaic.pieces[label].size > 0) {
      checkCancelled();
      std::sort(members[label].begin(), members[label].end());
      tryToDissolve(mosaic, static_cast<Label>(label), members);
    }
}

void
revokeDoubtfulPieces(Mosaic& mosaic)
{
  const std::vector<Indices> members = mosaic.listMembers();
  for (std::size_t label = 0; label < mosaic.pieces.size(); ++label)
    if (const Fit& fit = mosaic.pieces[label].fit;
        fit.surface.kind != Kind::plane && !members[label].empty() &&
        !isEvident(mosaic, fit, members[label]))
      for (const Index node : members[label]) {
        const Label planar = mosaic.nodes[node].planar_label;
        const Label heir =
            std::isfinite(mosaic.costOf(node, planar)) ? planar : unassigned;
        mosaic.relabel(node, heir, mosaic.costOf(node, heir));
      }
}

void
separatePieces(Mosaic& mosaic)
{
  Flooder flooder(mosaic.graph);
  const std::vector<Indices> members = mosaic.listMembers();
  for (Label label = 0; label + 1 < static_cast<Label>(members.size()); ++label) {
    const Piece piece = mosaic.pieces[label];
    if (!piece.is_open)
      continue;
    const std::vector<Indices> components =
        flooder.separate(members[label], [&](Index node) {
          return mosaic.labels[node] == label ? Role::member
                                              : mosaic.roleOfOther(node, piece.fit);
        });
    for (std::size_t n = 1; n < components.size(); ++n) {
      // The planar stage joins faces across gaps. Such a part stays, unless a curved
      // piece may have cut it off.
      if (!piece.is_new && mosaic.findSurroundings(components[n]).curved == 0)
        continue;
      Label other = unassigned;
      if (components[n].size() >= Mosaic::min_nodes) {
        other = static_cast<Label>(mosaic.pieces.size());
        mosaic.pieces.push_back({piece.fit, 0, piece.tolerance, true, true});
      }
      for (const Index node : components[n])
        mosaic.relabel(node,
                       other,
                       other == unassigned ? mosaic.costOf(node, other)
                                           : mosaic.costs[node]);
    }
  }
}

void
assignRest(Mosaic& mosaic)
{
  constexpr int passes = 2;
  const Indices rest = mosaic.listMembers().back();
  for (int pass = 0; pass < passes; ++pass) {
    std::vector<std::pair<float, Label>> choices(
        rest.size(), {std::numeric_limits<float>::max(), unassigned});
    forEachIndex(rest.size(), [&](std::size_t n) {
      if (mosaic.labels[rest[n]] == unassigned)
        for (const Index near : mosaic.graph[rest[n]])
          if (const Label label = mosaic.labels[near]; isOpen(mosaic, label))
            choices[n] = std::min(choices[n], {mosaic.costOf(rest[n], label), label});
    });
    for (std::size_t n = 0; n < rest.size(); ++n)
      if (choices[n].second != unassigned)
        mosaic.relabel(rest[n], choices[n].second, choices[n].first);
  }
}

void
dropIsolatedNodes(Mosaic& mosaic)
{
  constexpr float most_gap = 2; // In mean edges of the densest neighbour
  const auto meanEdgeOf = [&](Index node) {
    return mosaic.nodes[node].spacing / mosaic.nodes[node].weight;
  };
  for (Index node = 0; node < mosaic.labels.size(); ++node) {
    if (!mosaic.isCurved(mosaic.labels[node]))
      continue;
    float densest = meanEdgeOf(node);
    for (const Index near : mosaic.graph[node])
      densest = std::min(densest, meanEdgeOf(near));
    const IndexRange all = mosaic.graph[node];
    if (std::count_if(all.begin(), all.end(), [&](Index near) {
          return (mosaic.nodes[near].point - mosaic.nodes[node].point).norm() <
                 most_gap * densest;
        }) < 2)
      mosaic.relabel(node, unassigned, mosaic.costOf(node, unassigned));
  }
}

} // namespace vsa_pcl::primitives
