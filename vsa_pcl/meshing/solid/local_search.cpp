// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/base/marks.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/meshing/solid/local_search.h>
#include <vsa_pcl/meshing/solid/octants.h>

namespace vsa_pcl::solid {
namespace {

constexpr std::size_t max_group_size = 12;
/// A group may raise the facets' cost by this many corner penalties, plus its seed's.
constexpr double budget_in_corners = 10;
constexpr int max_passes = 8;

class LocalSearch {
public:
  LocalSearch(Occupancy& occupancy,
              const CellComplex& complex,
              const Penalties& penalties)
  : occupancy_(occupancy)
  , complex_(complex)
  , penalties_(penalties)
  , neighbours_(complex.size)
  , incidences_(complex.size)
  , flip_costs_(complex.size)
  , weights_(complex.vertices.size())
  , seen_(complex.size)
  {
    for (unsigned pattern = 0; pattern <= octants::all; ++pattern)
      pattern_penalties_[pattern] =
          octants::isNonManifold(pattern)
              ? penalties.non_manifold * octants::countSingularities(pattern)
          : octants::isCorner(pattern) ? penalties.corner
                                       : 0;
    for (const Facet& facet : complex.facets)
      for (std::size_t side = 0; side < 2; ++side) {
        const Index cell = facet.cells[side];
        const Index other = facet.cells[1 - side];
        const double cost = penalties.volume == 0 || SupportPlane::isDetail(facet.kind)
                                ? facet.cost()
                                : 0;
        neighbours_[cell].push_back({other, cost});
        flip_costs_[cell] += occupancy[cell] == occupancy[other] ? cost : -cost;
      }
    for (Index cell = 0; cell < complex.size; ++cell)
      flip_costs_[cell] += penalties.volume * complex.volumes[cell];
    for (Index k = 0; k < complex.vertices.size(); ++k) {
      checkCancelled(k);
      patterns_.push_back(complex.vertices[k].pattern(occupancy));
      for (unsigned octant = 0; octant < 8; ++octant) {
        std::vector<Incidence>& incidences =
            incidences_[complex.vertices[k].cells[octant]];
        if (incidences.empty() || incidences.back().vertex != k)
          incidences.push_back({k, 0});
        incidences.back().octants |= 1U << octant;
      }
    }
  }

  /// Seeds a group from each cell around each penalised vertex whose pattern has
  /// changed since the last pass, cheapest first. Returns whether anything changed.
  bool
  runPass()
  {
    last_patterns_.resize(patterns_.size());
    std::vector<bool> tried(complex_.size);
    bool changed = false;
    for (Index k = 0; k < patterns_.size(); ++k) {
      if (std::exchange(last_patterns_[k], patterns_[k]) == patterns_[k])
        continue;
      if (pattern_penalties_[patterns_[k]] == 0)
        continue;
      checkCancelled();
      std::array<Index, 8> cells = complex_.vertices[k].cells;
      std::sort(cells.begin(), cells.end(), [&](Index a, Index b) {
        return std::pair(flip_costs_[a], a) < std::pair(flip_costs_[b], b);
      });
      for (const Index cell : cells)
        if (pattern_penalties_[patterns_[k]] > 0 &&
            (!tried[cell] || octants::isNonManifold(patterns_[k]))) {
          tried[cell] = true;
          changed |= tryGroup(cell,
                              budget_in_corners * penalties_.corner +
                                  pattern_penalties_[patterns_[k]]);
        }
    }
    return changed;
  }

private:
  struct Neighbour {
    Index cell;
    double cost;
  };

  struct Incidence {
    Index vertex;
    unsigned octants;
  };

  /// Returns the change in energy if the cell were flipped.
  double
  changeOf(Index cell) const
  {
    double change = flip_costs_[cell];
    for (const auto& [vertex, bits] : incidences_[cell])
      if (const double penalty_change = pattern_penalties_[patterns_[vertex] ^ bits] -
                                        pattern_penalties_[patterns_[vertex]];
          penalty_change != 0)
        change += penalty_change * weightOf(vertex);
    return change;
  }

  double
  weightOf(Index vertex) const
  {
    float& weight = weights_[vertex];
    if (weight == 0)
      weight =
          static_cast<float>(penalties_.weight(complex_.vertices[vertex].intersection));
    return weight;
  }

  void
  flip(Index cell)
  {
    occupancy_[cell].flip();
    flip_costs_[cell] *= -1;
    for (const auto& [other, cost] : neighbours_[cell])
      flip_costs_[other] +=
          occupancy_[cell] == occupancy_[other] ? 2 * cost : -2 * cost;
    for (const auto& [vertex, bits] : incidences_[cell])
      patterns_[vertex] ^= bits;
  }

  /// A protrusion consists of several cells, and loses its corners only when all are
  /// gone. So this repeatedly flips the cheapest cell at the group's corners, even if
  /// the energy rises, and then returns to the best state. Returns whether the
  /// energy fell.
  bool
  tryGroup(Index seed, double budget)
  {
    const bool was_occupied = occupancy_[seed];
    Indices group;
    Indices candidates{seed};
    seen_.clear();
    seen_.insert(seed);
    std::size_t best_size = 0;
    double best = -1e-6 * penalties_.corner; // A gain must exceed rounding errors
    for (double total = 0; group.size() < max_group_size;) {
      const auto [cell, change] = takeCheapest(candidates, budget);
      if (cell == no_index)
        break;
      budget -= flip_costs_[cell];
      total += change;
      flip(cell);
      group.push_back(cell);
      if (total < best) {
        best = total;
        best_size = group.size();
      }
      for (const Incidence& incidence : incidences_[cell])
        if (pattern_penalties_[patterns_[incidence.vertex]] > 0)
          for (const Index other : complex_.vertices[incidence.vertex].cells)
            if (occupancy_[other] == was_occupied && seen_.insert(other))
              candidates.push_back(other);
    }
    for (; group.size() > best_size; group.pop_back())
      flip(group.back());
    return best_size > 0;
  }

  std::pair<Index, double>
  takeCheapest(Indices& candidates, double budget) const
  {
    std::pair<Index, double> best{no_index, std::numeric_limits<double>::infinity()};
    for (const Index cell : candidates)
      if (cell != BspTree::exterior && flip_costs_[cell] < budget)
        if (const double change = changeOf(cell); change < best.second)
          best = {cell, change};
    candidates.erase(std::remove(candidates.begin(), candidates.end(), best.first),
                     candidates.end());
    return best;
  }

  Occupancy& occupancy_;
  const CellComplex& complex_;
  Penalties penalties_;
  std::array<double, octants::all + 1> pattern_penalties_{};
  std::vector<std::vector<Neighbour>> neighbours_;
  std::vector<std::vector<Incidence>> incidences_;
  /// For each cell, the change in the costs of facets and volume if it is flipped.
  std::vector<double> flip_costs_;
  std::vector<unsigned> patterns_;
  std::vector<unsigned> last_patterns_; ///< The patterns at the last pass
  mutable std::vector<float> weights_;  ///< For each vertex; 0 until it is needed
  Marks seen_;
};

} // namespace

void
refineOccupancy(Occupancy& occupancy,
                const CellComplex& complex,
                const Penalties& penalties)
{
  LocalSearch search(occupancy, complex, penalties);
  for (int passes = 0; passes < max_passes && search.runPass();)
    ++passes;
}

} // namespace vsa_pcl::solid
