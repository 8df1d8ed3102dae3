// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/base/marks.h>
#include <vsa_pcl/meshing/solid/local_search.h>
#include <vsa_pcl/meshing/solid/octants.h>

namespace vsa_pcl::solid {
namespace {

constexpr std::size_t max_group_size = 12;
/// No group is tried whose facets add more cost than the penalty of this many corners.
constexpr double max_corners = 10;
constexpr int max_passes = 8;

class LocalSearch {
public:
  LocalSearch(Occupancy& occupancy,
              const CellComplex& complex,
              const Penalties& penalties)
  : occupancy_(occupancy)
  , complex_(complex)
  , penalties_(penalties)
  , facets_(complex.size)
  , vertices_(complex.size)
  , surface_changes_(complex.size)
  , weights_(complex.vertices.size())
  , seen_(complex.size)
  {
    for (unsigned pattern = 0; pattern <= octants::all; ++pattern)
      vertex_costs_[pattern] =
          octants::isNonManifold(pattern)
              ? penalties.non_manifold * octants::countSingularities(pattern)
          : octants::isCorner(pattern) ? penalties.corner
                                       : 0;
    for (const Facet& facet : complex.facets)
      for (std::size_t side = 0; side < 2; ++side) {
        const Index cell = facet.cells[side];
        const Index other = facet.cells[1 - side];
        const double cost =
            penalties.volume == 0 || facet.kind == SupportPlane::pin ? facet.cost() : 0;
        facets_[cell].push_back({other, cost});
        surface_changes_[cell] += occupancy[cell] == occupancy[other] ? cost : -cost;
      }
    for (Index cell = 0; cell < complex.size; ++cell)
      surface_changes_[cell] += penalties.volume * complex.volumes[cell];
    for (Index k = 0; k < complex.vertices.size(); ++k) {
      patterns_.push_back(complex.vertices[k].pattern(occupancy));
      for (unsigned octant = 0; octant < 8; ++octant) {
        std::vector<Incidence>& incidences =
            vertices_[complex.vertices[k].cells[octant]];
        if (incidences.empty() || incidences.back().vertex != k)
          incidences.push_back({k, 0});
        incidences.back().octants |= 1U << octant;
      }
    }
  }

  /// Tries the cells at each corner that has changed since the last pass, cheapest
  /// first. Returns whether anything changed.
  bool
  runPass()
  {
    last_patterns_.resize(patterns_.size());
    std::vector<bool> tried(complex_.size);
    bool changed = false;
    for (Index k = 0; k < patterns_.size(); ++k) {
      if (std::exchange(last_patterns_[k], patterns_[k]) == patterns_[k])
        continue;
      if (vertex_costs_[patterns_[k]] == 0)
        continue;
      std::array<Index, 8> cells = complex_.vertices[k].cells;
      std::sort(cells.begin(), cells.end(), [&](Index a, Index b) {
        return std::pair(surface_changes_[a], a) < std::pair(surface_changes_[b], b);
      });
      for (const Index cell : cells)
        if (vertex_costs_[patterns_[k]] > 0 &&
            (!tried[cell] || octants::isNonManifold(patterns_[k]))) {
          tried[cell] = true;
          changed |= tryGroup(
              cell, max_corners * penalties_.corner + vertex_costs_[patterns_[k]]);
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
    double change = surface_changes_[cell];
    for (const auto& [vertex, bits] : vertices_[cell])
      if (const double own = vertex_costs_[patterns_[vertex] ^ bits] -
                             vertex_costs_[patterns_[vertex]];
          own != 0)
        change += own * weightOf(vertex);
    return change;
  }

  /// Returns the factor on a vertex's penalty. A spike has fewer corners than a blunt
  /// end, so a tip that is far from the points must cost more.
  double
  weightOf(Index vertex) const
  {
    constexpr double far_weight = 8;
    float& weight = weights_[vertex];
    if (weight == 0)
      weight =
          penalties_.is_far(complex_.vertices[vertex].intersection.at) ? far_weight : 1;
    return weight;
  }

  void
  flip(Index cell)
  {
    occupancy_[cell].flip();
    surface_changes_[cell] *= -1;
    for (const auto& [other, cost] : facets_[cell])
      surface_changes_[other] +=
          occupancy_[cell] == occupancy_[other] ? 2 * cost : -2 * cost;
    for (const auto& [vertex, bits] : vertices_[cell])
      patterns_[vertex] ^= bits;
  }

  /// A protrusion consists of several cells, and loses its corners only when all are
  /// gone. So this repeatedly flips the cheapest cell at the group's corners, even if
  /// the energy rises, and then returns to the best state. Returns whether that is a
  /// new one.
  bool
  tryGroup(Index seed, double budget)
  {
    const bool was_filled = occupancy_[seed];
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
      budget -= surface_changes_[cell];
      total += change;
      flip(cell);
      group.push_back(cell);
      if (total < best) {
        best = total;
        best_size = group.size();
      }
      for (const Incidence& incidence : vertices_[cell])
        if (vertex_costs_[patterns_[incidence.vertex]] > 0)
          for (const Index other : complex_.vertices[incidence.vertex].cells)
            if (occupancy_[other] == was_filled && seen_.insert(other))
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
      if (cell != BspTree::exterior && surface_changes_[cell] < budget)
        if (const double change = changeOf(cell); change < best.second)
          best = {cell, change};
    candidates.erase(std::remove(candidates.begin(), candidates.end(), best.first),
                     candidates.end());
    return best;
  }

  Occupancy& occupancy_;
  const CellComplex& complex_;
  Penalties penalties_;
  std::array<double, octants::all + 1> vertex_costs_{};
  std::vector<std::vector<Neighbour>> facets_;
  std::vector<std::vector<Incidence>> vertices_;
  /// The facets' and the volume's part of changeOf().
  std::vector<double> surface_changes_;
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
