// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/marks.h>
#include <vsa_pcl/base/minimum_cut.h>
#include <vsa_pcl/meshing/building/plan_labels.h>

#include <map>

namespace vsa_pcl::building {
namespace {

/// Gives a roof to those of these cells for which that is cheapest, if corners are left
/// aside: the expansion move of Boykov, Veksler and Zabih (2001).
bool
expand(Index roof,
       const Indices& allowed,
       const Arrangement& plan,
       const PlanEnergy& energy,
       Roofing& roofing)
{
  Indices cells;
  std::copy_if(allowed.begin(),
               allowed.end(),
               std::back_inserter(cells),
               [&](Index cell) { return roofing[cell] != roof; });
  const auto size = static_cast<Index>(cells.size());
  std::vector<double> gains(size);
  std::map<Edge, double> links;
  for (Index n = 0; n < size; ++n) {
    const Index own = roofing[cells[n]];
    gains[n] += energy.cellCost(cells[n], own) - energy.cellCost(cells[n], roof);
    plan.forEachSide(cells[n], [&](Index side) {
      const Index other = roofing[plan.across(side)];
      const double now = energy.sideCost(side, own, other);
      const double alone = energy.sideCost(side, roof, other);
      const auto found =
          std::lower_bound(cells.begin(), cells.end(), plan.across(side));
      if (found == cells.end() || *found != plan.across(side)) {
        gains[n] += now - alone;
        return;
      }
      const double left_behind = energy.sideCost(side, own, roof);
      gains[n] += (now - alone + left_behind) / 2;
      if (const auto m = static_cast<Index>(found - cells.begin()); n < m)
        links[{n, m}] += std::max(0.0, alone + left_behind - now) / 2;
    });
  }
  std::vector<FlowEdge> flow_edges;
  flow_edges.reserve(links.size() + size);
  for (const auto& [ends, capacity] : links)
    flow_edges.push_back({ends.first, ends.second, capacity});
  for (Index n = 0; n < size; ++n)
    flow_edges.push_back({n, gains[n] > 0 ? size : size + 1, std::abs(gains[n])});
  if (std::none_of(gains.begin(), gains.end(), [](double gain) { return gain > 0; }))
    return false;

  const std::vector<bool> takes = minimumCut(flow_edges, size + 2, size, size + 1);
  for (Index n = 0; n < size; ++n)
    roofing[cells[n]] = takes[n] ? roof : roofing[cells[n]];
  return std::count(takes.begin(), takes.end(), true) > 1;
}

/// Removes the corners that the points don't pay for. A corner goes when a neighbour
/// takes a whole face, or the part of it on one side of a line or two.
class CornerRemover {
public:
  CornerRemover(const Arrangement& plan, const PlanEnergy& energy, Roofing& roofing)
  : plan_(plan)
  , energy_(energy)
  , roofing_(roofing)
  , in_piece_(plan.cells.size())
  , counted_(plan.vertices.size())
  {
    for (Index cell = 0; cell < plan.cells.size(); ++cell) {
      Eigen::Vector3d sum = Eigen::Vector3d::Zero();
      plan.forEachSide(cell,
                       [&](Index side) { sum += plan.start(side).homogeneous(); });
      middles_.emplace_back(sum.hnormalized());
    }
  }

  /// Returns whether anything changed.
  bool
  sweep(const Progress& poll)
  {
    bool changed = false;
    std::vector<bool> is_done(plan_.vertices.size());
    for (Index side = 0; side < plan_.sides.size(); ++side)
      if (!is_done[plan_.sides[side].from]) {
        is_done[plan_.sides[side].from] = true;
        poll(0);
        changed = improveAt(side) || changed;
      }
    return changed;
  }

private:
  /// No piece is tried whose points would lose more than so many corners cost.
  static constexpr double most_corners = 16;
  /// Of the lines on a piece's border, so many of the nearest may bound it too.
  static constexpr std::size_t most_second_lines = 5;

  struct Move {
    double change;
    Index roof;
    Indices cells;
  };

  static void
  addOnce(Indices& list, Index item)
  {
    if (std::find(list.begin(), list.end(), item) == list.end())
      list.push_back(item);
  }

  bool
  improveAt(Index first)
  {
    const double cost = energy_.cornerCost(first, roofing_);
    if (cost == 0)
      return false;
    budget_ = cost + most_corners * energy_.cornerPrice();
    Indices cells;
    Indices roofs;
    Indices lines{no_index};
    plan_.forEachAround(first, [&](Index side) {
      cells.push_back(plan_.sides[side].cell);
      addOnce(roofs, roofing_[cells.back()]);
      addOnce(lines, plan_.sides[side].line);
    });
    Move best{-1e-6 * energy_.cornerPrice(), no_index, {}}; // Beyond rounding
    for (const Index seed : cells)
      for (const Index roof : roofs)
        if (roof != roofing_[seed] &&
            energy_.cellCost(seed, roof) != PlanEnergy::forbidden) {
          piece_.assign(1, seed);
          in_piece_.clear();
          in_piece_.insert(seed);
          offer(roof, best);
          for (const Index line : lines)
            for (const Index second : tryPiece(seed, roof, {line, no_index}, best))
              tryPiece(seed, roof, {line, second}, best);
        }
    for (const Index cell : best.cells)
      roofing_[cell] = best.roof;
    return !best.cells.empty();
  }

  /// Offers the part of the seed's face on its side of these lines. Returns the nearest
  /// other lines on which that face ends.
  Indices
  tryPiece(Index seed, Index roof, const std::array<Index, 2>& bounds, Move& best)
  {
    const auto is_within = [&](Index cell) {
      return std::all_of(bounds.begin(), bounds.end(), [&](Index bound) {
        return bound == no_index ||
               plan_.lines[bound].line.offset(middles_[cell]) *
                       plan_.lines[bound].line.offset(middles_[seed]) >
                   0;
      });
    };
    const Index own = roofing_[seed];
    Indices lines;
    piece_.assign(1, seed);
    in_piece_.clear();
    in_piece_.insert(seed);
    double loss = 0;
    for (std::size_t n = 0; n < piece_.size() && loss < budget_; ++n) {
      loss += energy_.cellCost(piece_[n], roof) - energy_.cellCost(piece_[n], own);
      plan_.forEachSide(piece_[n], [&](Index side) {
        const Index cell = plan_.across(side);
        const Index line = plan_.sides[side].line;
        if (roofing_[cell] != own) {
          if (line != bounds[0] && lines.size() < most_second_lines)
            addOnce(lines, line);
        }
        else if (!in_piece_.contains(cell) && is_within(cell) &&
                 energy_.cellCost(cell, roof) != PlanEnergy::forbidden) {
          in_piece_.insert(cell);
          piece_.push_back(cell);
        }
      });
    }
    if (loss < budget_)
      offer(roof, best);
    return lines;
  }

  void
  offer(Index roof, Move& best)
  {
    const Index own = roofing_[piece_[0]];
    const double before = costOfPiece();
    for (const Index cell : piece_)
      roofing_[cell] = roof;
    const double change = costOfPiece() - before;
    for (const Index cell : piece_)
      roofing_[cell] = own;
    if (change < best.change)
      best = {change, roof, piece_};
  }

  double
  costOfPiece()
  {
    double cost = 0;
    counted_.clear();
    for (const Index cell : piece_) {
      cost += energy_.cellCost(cell, roofing_[cell]);
      plan_.forEachSide(cell, [&](Index side) {
        if (in_piece_.contains(plan_.across(side)))
          return;
        if (const Index other = roofing_[plan_.across(side)]; other != roofing_[cell])
          cost += energy_.sideCost(side, roofing_[cell], other) +
                  energy_.crossingCost(side, roofing_[cell], other);
        if (counted_.insert(plan_.sides[side].from))
          cost += energy_.cornerCost(side, roofing_);
      });
    }
    return cost;
  }

  const Arrangement& plan_;
  const PlanEnergy& energy_;
  Roofing& roofing_;
  Points2 middles_;
  double budget_ = 0;
  Indices piece_;
  Marks in_piece_;
  Marks counted_;
};

} // namespace

Roofing
chooseRoofs(const Arrangement& plan, const PlanEnergy& energy, const Progress& poll)
{
  constexpr int most_expansions = 3;
  constexpr int most_sweeps = 12;
  Roofing roofing(plan.cells.size());
  std::map<Index, Indices> allowed;
  for (Index cell = Arrangement::beyond + 1; cell < roofing.size(); ++cell) {
    const std::vector<PlanEnergy::Choice>& choices = energy.choicesOf(cell);
    roofing[cell] =
        std::min_element(choices.begin(),
                         choices.end(),
                         [](const auto& a, const auto& b) { return a.cost < b.cost; })
            ->roof;
    for (const PlanEnergy::Choice& choice : choices)
      allowed[choice.roof].push_back(cell);
  }
  bool changed = true;
  for (int round = 0; round < most_expansions && std::exchange(changed, false); ++round)
    for (const auto& [roof, cells] : allowed) {
      poll(0);
      changed = expand(roof, cells, plan, energy, roofing) || changed;
    }

  CornerRemover remover(plan, energy, roofing);
  for (int sweeps = 0; sweeps < most_sweeps && remover.sweep(poll);)
    ++sweeps;
  return roofing;
}

} // namespace vsa_pcl::building
