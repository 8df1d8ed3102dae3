// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/marks.h>
#include <vsa_pcl/base/minimum_cut.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/meshing/building/plan_labels.h>

#include <map>

namespace vsa_pcl::building {
namespace {

/// The alpha-expansion move of Boykov, Veksler and Zabih (2001): a minimum cut chooses
/// which of the allowed cells change to `roof`. It ignores the vertex penalties.
/// Returns whether any cell changed.
bool
expand(Index roof,
       const Indices& allowed,
       const Arrangement& plan,
       const PlanEnergy& energy,
       RoofLabels& labels)
{
  Indices cells;
  std::copy_if(allowed.begin(),
               allowed.end(),
               std::back_inserter(cells),
               [&](Index cell) { return labels[cell] != roof; });
  const auto size = static_cast<Index>(cells.size());
  std::vector<double> gains(size);
  std::map<Edge, double> links;
  for (Index n = 0; n < size; ++n) {
    const Index own = labels[cells[n]];
    gains[n] += energy.dataCost(cells[n], own) - energy.dataCost(cells[n], roof);
    plan.forEachEdge(cells[n], [&](Index edge) {
      const Index other = labels[plan.across(edge)];
      const double now = energy.smoothnessCost(edge, own, other);
      const double alone = energy.smoothnessCost(edge, roof, other);
      const auto found =
          std::lower_bound(cells.begin(), cells.end(), plan.across(edge));
      if (found == cells.end() || *found != plan.across(edge)) {
        gains[n] += now - alone;
        return;
      }
      const double left_behind = energy.smoothnessCost(edge, own, roof);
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
    labels[cells[n]] = takes[n] ? roof : labels[cells[n]];
  return std::count(takes.begin(), takes.end(), true) > 1;
}

/// A local search that removes the vertices whose penalty exceeds their data support. A
/// move gives an adjacent roof a whole face, or the part of a face on one side of one
/// or two lines.
class VertexRemover {
public:
  VertexRemover(const Arrangement& plan, const PlanEnergy& energy, RoofLabels& labels)
  : plan_(plan)
  , energy_(energy)
  , labels_(labels)
  , in_subset_(plan.cells.size())
  , counted_(plan.vertices.size())
  , tried_at_(plan.vertices.size(), no_index)
  , changed_at_(energy.roofCount())
  {
    for (Index cell = 0; cell < plan.cells.size(); ++cell) {
      Eigen::Vector3d sum = Eigen::Vector3d::Zero();
      plan.forEachEdge(cell,
                       [&](Index edge) { sum += plan.start(edge).homogeneous(); });
      centroids_.emplace_back(sum.hnormalized());
    }
  }

  /// Tries the moves at each vertex. Returns whether anything changed.
  bool
  runPass()
  {
    bool changed = false;
    std::vector<bool> is_done(plan_.vertices.size());
    for (Index edge = 0; edge < plan_.edges.size(); ++edge)
      if (!is_done[plan_.edges[edge].from]) {
        is_done[plan_.edges[edge].from] = true;
        changed = (isDue(edge) && improveAt(edge)) || changed;
      }
    return changed;
  }

private:
  /// No move is tried that raises the data term by more than this many
  /// vertex penalties.
  static constexpr double max_vertex_penalties = 16;
  /// This many of the nearest lines on a subset's boundary are tried as its
  /// second bound.
  static constexpr std::size_t max_second_lines = 5;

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

  /// Whether a roof at the start of a half-edge has changed since the last try there.
  bool
  isDue(Index first)
  {
    const Index tried = std::exchange(tried_at_[plan_.edges[first].from], moves_);
    bool is_due = tried == no_index;
    plan_.forEachAround(first, [&](Index edge) {
      const Index roof = labels_[plan_.edges[edge].cell];
      is_due = is_due || (roof != RoofScene::outside && changed_at_[roof] > tried);
    });
    return is_due;
  }

  void
  apply(const Move& move)
  {
    ++moves_;
    for (const Index cell : move.cells) {
      changed_at_[std::exchange(labels_[cell], move.roof)] = moves_;
      plan_.forEachEdge(
          cell, [&](Index edge) { changed_at_[labels_[plan_.across(edge)]] = moves_; });
    }
    changed_at_[move.roof] = moves_;
  }

  bool
  improveAt(Index first)
  {
    const double cost = energy_.vertexCost(first, labels_);
    if (cost == 0)
      return false;
    checkCancelled();
    budget_ = cost + max_vertex_penalties * energy_.vertexPenalty();
    Indices cells;
    Indices roofs;
    Indices lines{no_index};
    plan_.forEachAround(first, [&](Index edge) {
      cells.push_back(plan_.edges[edge].cell);
      addOnce(roofs, labels_[cells.back()]);
      addOnce(lines, plan_.edges[edge].line);
    });
    // A gain must exceed rounding errors.
    Move best{-1e-6 * energy_.vertexPenalty(), no_index, {}};
    for (const Index seed : cells)
      for (const Index roof : roofs)
        if (roof != labels_[seed] &&
            energy_.dataCost(seed, roof) != PlanEnergy::forbidden) {
          subset_.assign(1, seed);
          in_subset_.clear();
          in_subset_.insert(seed);
          offer(roof, best);
          for (const Index line : lines)
            for (const Index second : trySubset(seed, roof, {line, no_index}, best))
              trySubset(seed, roof, {line, second}, best);
        }
    if (!best.cells.empty())
      apply(best);
    return !best.cells.empty();
  }

  /// Evaluates the move that relabels the part of the seed's face on the seed's side of
  /// these lines. Returns the nearest other lines on which that face ends.
  Indices
  trySubset(Index seed, Index roof, const std::array<Index, 2>& bounds, Move& best)
  {
    const auto is_within = [&](Index cell) {
      return std::all_of(bounds.begin(), bounds.end(), [&](Index bound) {
        return bound == no_index ||
               plan_.lines[bound].line.offset(centroids_[cell]) *
                       plan_.lines[bound].line.offset(centroids_[seed]) >
                   0;
      });
    };
    const Index own = labels_[seed];
    Indices lines;
    subset_.assign(1, seed);
    in_subset_.clear();
    in_subset_.insert(seed);
    double loss = 0;
    for (std::size_t n = 0; n < subset_.size() && loss < budget_; ++n) {
      loss += energy_.dataCost(subset_[n], roof) - energy_.dataCost(subset_[n], own);
      plan_.forEachEdge(subset_[n], [&](Index edge) {
        const Index cell = plan_.across(edge);
        const Index line = plan_.edges[edge].line;
        if (labels_[cell] != own) {
          if (line != bounds[0] && lines.size() < max_second_lines)
            addOnce(lines, line);
        }
        else if (!in_subset_.contains(cell) && is_within(cell) &&
                 energy_.dataCost(cell, roof) != PlanEnergy::forbidden) {
          in_subset_.insert(cell);
          subset_.push_back(cell);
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
    const Index own = labels_[subset_[0]];
    const double before = costOfSubset();
    for (const Index cell : subset_)
      labels_[cell] = roof;
    const double change = costOfSubset() - before;
    for (const Index cell : subset_)
      labels_[cell] = own;
    if (change < best.change)
      best = {change, roof, subset_};
  }

  double
  costOfSubset()
  {
    double cost = 0;
    counted_.clear();
    for (const Index cell : subset_) {
      cost += energy_.dataCost(cell, labels_[cell]);
      plan_.forEachEdge(cell, [&](Index edge) {
        if (in_subset_.contains(plan_.across(edge)))
          return;
        if (const Index other = labels_[plan_.across(edge)]; other != labels_[cell])
          cost += energy_.smoothnessCost(edge, labels_[cell], other) +
                  energy_.crossingCost(edge, labels_[cell], other);
        if (counted_.insert(plan_.edges[edge].from))
          cost += energy_.vertexCost(edge, labels_);
      });
    }
    return cost;
  }

  const Arrangement& plan_;
  const PlanEnergy& energy_;
  RoofLabels& labels_;
  Points2 centroids_;
  double budget_ = 0;
  Indices subset_;
  Marks in_subset_;
  Marks counted_;
  Index moves_ = 0;    ///< Their number so far, which serves as a timestamp
  Indices tried_at_;   ///< For each vertex
  Indices changed_at_; ///< For each roof, when a cell of it or beside it last changed
};

} // namespace

RoofLabels
chooseRoofs(const Arrangement& plan, const PlanEnergy& energy)
{
  constexpr int max_expansions = 3;
  constexpr int max_passes = 12;
  RoofLabels labels(plan.cells.size());
  std::map<Index, Indices> allowed;
  for (Index cell = Arrangement::exterior + 1; cell < labels.size(); ++cell) {
    const std::vector<PlanEnergy::Choice>& choices = energy.choicesOf(cell);
    labels[cell] =
        std::min_element(choices.begin(),
                         choices.end(),
                         [](const auto& a, const auto& b) { return a.cost < b.cost; })
            ->roof;
    for (const PlanEnergy::Choice& choice : choices)
      allowed[choice.roof].push_back(cell);
  }
  bool changed = true;
  for (int round = 0; round < max_expansions && std::exchange(changed, false); ++round)
    for (const auto& [roof, cells] : allowed) {
      checkCancelled();
      changed = expand(roof, cells, plan, energy, labels) || changed;
    }

  VertexRemover remover(plan, energy, labels);
  for (int passes = 0; passes < max_passes && remover.runPass();)
    ++passes;
  return labels;
}

} // namespace vsa_pcl::building
