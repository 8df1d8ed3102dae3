// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/segmentation/primitives/evidence.h>
#include <vsa_pcl/segmentation/primitives/expansion.h>
#include <vsa_pcl/segmentation/primitives/proposals.h>
#include <vsa_pcl/segmentation/primitives/rounds.h>
#include <vsa_pcl/segmentation/primitives/seeds.h>
#include <vsa_pcl/segmentation/primitives/settling.h>
#include <vsa_pcl/segmentation/primitives/tangents.h>

namespace vsa_pcl::primitives {
namespace {

Clues
gatherClues(const Mosaic& mosaic, const Seed& seed)
{
  constexpr std::size_t sample_size = 80;
  constexpr std::size_t most_around = 8;
  Clues clues{
      mosaic.sample(seed.nodes, sample_size), {}, {}, mosaic.isClean(seed.nodes)};
  for (const Label label : std::set<Label>(seed.labels.begin(), seed.labels.end()))
    if (label != unassigned) {
      if (!seed.is_border)
        clues.own.push_back(mosaic.pieces[label].fit.surface);
      clues.wants_plane = clues.wants_plane || mosaic.pieces[label].is_open;
    }
  Labels around = mosaic.findNeighbours(seed.nodes);
  around.resize(std::min(around.size(), most_around));
  std::stable_sort(around.begin(), around.end(), [&](Label a, Label b) {
    return mosaic.pieces[a].size > mosaic.pieces[b].size;
  });
  for (const Label label : around) {
    clues.around.push_back(mosaic.pieces[label].fit.surface);
    clues.wants_plane = clues.wants_plane || mosaic.isCurved(label);
  }
  return clues;
}

/// Whether a fit lowers the energy on a sample of a seed, and so is worth growing.
bool
isPromising(const Mosaic& mosaic, const Fit& fit, const Seed& seed)
{
  constexpr std::size_t sample_size = 200;
  constexpr double edges_cut = 5; // Where a node is left behind
  constexpr double most_of_piece = 0.7;
  constexpr double merging_bonus = 10; // Two pieces that become one save a price
  constexpr double least_gain = 3;
  double gain = 0;
  std::array<double, 2> taken{};
  std::array<double, 2> all{};
  for (const Index position :
       everyNth(seed.nodes.size(), 1 + seed.nodes.size() / sample_size)) {
    const Index node = seed.nodes[position];
    const std::size_t side = mosaic.labels[node] == seed.labels[0] ? 0 : 1;
    ++all[side];
    if (const double own = mosaic.gainAt(node, mosaic.costOf(mosaic.nodes[node], fit));
        own > -Expander::slack) {
      gain += std::max(own, -edges_cut * mosaic.borderPrice(node, fit.surface));
      ++taken[side];
    }
  }
  const bool merges = !seed.is_border && taken[0] > most_of_piece * all[0] &&
                      taken[1] > most_of_piece * all[1];
  return gain > (merges ? -merging_bonus : least_gain * mosaic.discount);
}

class Search {
public:
  explicit Search(Mosaic& mosaic)
  : mosaic_(mosaic)
  , expander_(mosaic)
  , failures_(mosaic.labels.size())
  {}

  void
  trySeeds(std::vector<Seed> seeds)
  {
    // The seeds of a batch are fitted in parallel, though the first may take the
    // others.
    constexpr std::size_t batch_size = 8;
    for (auto next = seeds.begin(); next != seeds.end();) {
      std::vector<Seed> batch;
      for (; next != seeds.end() && batch.size() < batch_size; ++next)
        if (isIntact(*next))
          batch.push_back(std::move(*next));
      std::vector<std::optional<Fit>> fits(batch.size());
      forEachJob(batch.size(), [&](std::size_t n) {
        fits[n] = propose(
            gatherClues(mosaic_, batch[n]), mosaic_.kinds, mosaic_.shared_noise);
        if (fits[n] && !isPromising(mosaic_, *fits[n], batch[n]))
          fits[n].reset();
      });
      for (std::size_t n = 0; n < batch.size(); ++n)
        if (fits[n] && isIntact(batch[n]))
          for (const Index node : tryToExpand(*fits[n], batch[n].nodes))
            failures_[node] = std::min(failures_[node] + 1, most_failures);
    }
  }

  /// Lets the narrow pieces grow as they are. A ring that is a point or two wide is
  /// found in parts, which have too short a border to be proposed as a pair.
  void
  extendNarrowPieces()
  {
    constexpr double least_outer = 0.2; // Of the edges within it
    const std::vector<Indices> members = mosaic_.listMembers();
    for (std::size_t label = 0; label + 1 < members.size(); ++label) {
      const Piece piece = mosaic_.pieces[label];
      if (!piece.is_open || piece.size < Seed::least_size ||
          piece.size != members[label].size())
        continue;
      if (const Surroundings edges = mosaic_.findSurroundings(members[label]);
          edges.curved + edges.planar > least_outer * edges.inner)
        tryToExpand(piece.fit, members[label]);
    }
  }

private:
  /// Nodes are no longer seeds after this many expansions over them have failed.
  static constexpr int most_failures = 3;

  /// Drops the nodes that another piece has taken. Returns whether most are left.
  bool
  isIntact(Seed& seed) const
  {
    const auto [first, second] = seed.labels;
    const auto is_gone = [&, labels = seed.labels](Index node) {
      return std::count(labels.begin(), labels.end(), mosaic_.labels[node]) == 0 ||
             (!seed.is_border && failures_[node] == most_failures);
    };
    const std::size_t before = seed.nodes.size();
    seed.nodes.erase(std::remove_if(seed.nodes.begin(), seed.nodes.end(), is_gone),
                     seed.nodes.end());
    return seed.nodes.size() >= std::max(Seed::least_size, before / 2) &&
           (first == second ||
            std::min(mosaic_.pieces[first].size, mosaic_.pieces[second].size) >=
                Seed::least_size);
  }

  /// Returns the nodes that it has reached in vain.
  Indices
  tryToExpand(const Fit& fit, const Indices& seeds)
  {
    constexpr double least_gain = 5; // A piece would replace itself for less
    std::optional<Expansion> expansion = expander_.grow(fit, seeds);
    if (!expansion)
      return seeds;
    auto& [grown, nodes, gain] = *expansion;
    if (gain < least_gain || !isEvident(mosaic_, grown, nodes) ||
        !isWelcome(mosaic_, grown, nodes))
      return std::move(nodes);
    mosaic_.addPiece(grown, nodes);
    for (const Index node : nodes)
      failures_[node] = 0;
    return {};
  }

  Mosaic& mosaic_;
  Expander expander_;
  std::vector<std::uint8_t> failures_; ///< For each node, the expansions that failed
};

void
settle(Mosaic& mosaic)
{
  refitPieces(mosaic);
  switchNodes(mosaic);
  separatePieces(mosaic);
  dissolvePieces(mosaic);
  switchNodes(mosaic);
  settleTangentBorders(mosaic);
  refitPieces(mosaic);
}

} // namespace

void
findSurfaces(Mosaic& mosaic, const Progress& progress)
{
  constexpr int max_rounds = 4;
  Seeder seeder(mosaic);
  Search search(mosaic);
  for (int round = 0; round < max_rounds; ++round) {
    progress(1.0 * round / max_rounds);
    const std::size_t before = mosaic.pieces.size();
    search.trySeeds(seeder.findPieces());
    // Only the first round replaces so much that the other seeds must wait for it.
    if (round == 0 && mosaic.pieces.size() > before)
      settle(mosaic);
    search.trySeeds(seeder.findLooseGroups());
    search.extendNarrowPieces();
    search.trySeeds(seeder.findPairs());
    if (mosaic.pieces.size() == before)
      break;
    settle(mosaic);
  }
  revokeDoubtfulPieces(mosaic);
  separatePieces(mosaic);
  assignRest(mosaic);
  dropIsolatedNodes(mosaic);
}

} // namespace vsa_pcl::primitives
