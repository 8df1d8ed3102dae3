// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/primitives/seeds.h>

namespace vsa_pcl::primitives {
namespace {

std::vector<Seed>
largestFirst(std::vector<Seed> seeds)
{
  std::stable_sort(seeds.begin(), seeds.end(), [](const Seed& a, const Seed& b) {
    return a.nodes.size() > b.nodes.size();
  });
  return seeds;
}

bool
isShallow(const Mosaic& mosaic, const Contact& contact)
{
  constexpr double least_cosine = 0.72; // Just short of a chamfer's 45 degrees
  constexpr std::size_t sample_size = 16;
  const Samples samples = mosaic.sample(contact.nodes, sample_size);
  const Primitive& first = mosaic.pieces[contact.labels[0]].fit.surface;
  const Primitive& second = mosaic.pieces[contact.labels[1]].fit.surface;
  double sum = 0;
  for (const Sample& sample : samples)
    sum += std::abs(first.normalAt(sample.point).dot(second.normalAt(sample.point)));
  return sum > least_cosine * samples.size();
}

/// A narrow face that its two neighbours have shared out raises their residuals along
/// the border. So does a sensor whose errors are shared, since it blurs every crease.
bool
hidesFace(const Mosaic& mosaic, const Contact& contact)
{
  // Above its log-spread, a node's cost has a mean and a variance of one half.
  constexpr double standard_errors = 3;
  constexpr double least_excess = 10; // About the price of a piece
  constexpr double blur = 3;          // For each node
  const auto count = static_cast<double>(contact.nodes.size());
  double excess = -count / 2;
  for (const Index node : contact.nodes)
    excess += mosaic.costs[node] - mosaic.pieces[mosaic.labels[node]].fit.log_spread;
  return excess > standard_errors * std::sqrt(count / 2) + least_excess +
                      blur * mosaic.shared_noise * count;
}

} // namespace

std::vector<Seed>
Seeder::findPieces()
{
  constexpr double least_change = 0.1; // Of its size
  std::vector<Indices> members = mosaic_.listMembers();
  pieces_.resize(mosaic_.pieces.size());
  std::vector<Seed> seeds;
  for (Label label = 0; label < static_cast<Label>(pieces_.size()); ++label) {
    const Piece& piece = mosaic_.pieces[label];
    const auto [old_size, was_open] = pieces_[label];
    if (piece.size >= Seed::least_size &&
        (was_open != piece.is_open ||
         std::abs(1.0 * piece.size - old_size) >= least_change * piece.size)) {
      pieces_[label] = {piece.size, piece.is_open};
      seeds.push_back({std::move(members[label]), {label, label}});
    }
  }
  return largestFirst(std::move(seeds));
}

std::vector<Seed>
Seeder::findLooseGroups()
{
  constexpr std::size_t most = 60; // A larger group would lie on too many surfaces
  std::vector<bool> is_used(mosaic_.labels.size());
  std::vector<Seed> seeds;
  for (Index start = 0; start < is_used.size(); ++start) {
    checkCancelled(start);
    if (mosaic_.labels[start] != unassigned || is_used[start])
      continue;
    Indices nodes{start};
    is_used[start] = true;
    for (std::size_t next = 0; next < nodes.size() && nodes.size() < most; ++next)
      for (const Index near : mosaic_.graph[nodes[next]])
        if (mosaic_.labels[near] == unassigned && !is_used[near]) {
          is_used[near] = true;
          nodes.push_back(near);
        }
    if (nodes.size() >= Seed::least_size && groups_.emplace(start, nodes.size()).second)
      seeds.push_back({std::move(nodes), {unassigned, unassigned}});
  }
  return largestFirst(std::move(seeds));
}

std::vector<Seed>
Seeder::findPairs()
{
  constexpr std::size_t least_contact = 6;
  // A piece beside thousands of others would be copied as often.
  constexpr std::size_t most_of_piece = 4000;
  const std::vector<Indices> members = mosaic_.listMembers();
  std::vector<Seed> seeds;
  for (Contact& contact : mosaic_.findContacts()) {
    checkCancelled();
    if (contact.nodes.size() < least_contact || !pairs_.insert(contact.labels).second)
      continue;
    if (isShallow(mosaic_, contact)) {
      const Indices& first = members[contact.labels[0]];
      const Indices& second = members[contact.labels[1]];
      const Index stride = 1 + std::max(first.size(), second.size()) / most_of_piece;
      Seed& seed = seeds.emplace_back(Seed{{}, contact.labels});
      for (const Indices* own : {&first, &second})
        for (std::size_t n = 0; n < own->size(); n += stride)
          seed.nodes.push_back((*own)[n]);
    }
    if (hidesFace(mosaic_, contact))
      seeds.push_back({std::move(contact.nodes), contact.labels, true});
  }
  return seeds;
}

} // namespace vsa_pcl::primitives
