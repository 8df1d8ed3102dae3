// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/meshing/faces/collapse.h>
#include <vsa_pcl/meshing/faces/planarize.h>
#include <vsa_pcl/search/box_tree.h>
#include <vsa_pcl/search/morton_order.h>

#include <map>
#include <set>

namespace vsa_pcl {
namespace {

constexpr int max_attempts = 24;

/// Removes the edges of zero length and the pairs of opposite edges.
void
cancelEdges(Edges& edges)
{
  std::multiset<Edge> kept;
  for (const auto& [from, to] : edges)
    if (const auto back = kept.find({to, from}); back != kept.end())
      kept.erase(back);
    else if (from != to)
      kept.emplace(from, to);
  edges.assign(kept.begin(), kept.end());
}

/// Collapses vertices of valence two, which lie in the middle of a crease, into a
/// neighbour. Returns whether there were any.
bool
removeValenceTwoVertices(Model& model)
{
  std::vector<Indices> neighbours(model.vertices.size());
  for (const Boundary& boundary : model.boundaries)
    for (const auto& [from, to] : boundary.edges)
      neighbours[from].push_back(to);
  Indices targets = allIndices(neighbours.size());
  bool any = false;
  for (Index v = 0; v < targets.size(); ++v)
    if (neighbours[v].size() == 2 && targets[neighbours[v][0]] == neighbours[v][0] &&
        targets[neighbours[v][1]] == neighbours[v][1]) {
      targets[v] = neighbours[v][0];
      any = true;
    }
  for (Boundary& boundary : model.boundaries) {
    for (auto& [from, to] : boundary.edges)
      std::tie(from, to) = std::pair(targets[from], targets[to]);
    cancelEdges(boundary.edges);
  }
  return any;
}

/// Collapses all short edges greedily, shortest first, and validates the result. If it
/// has defects, the collapses near them are excluded and the attempt is repeated.
class Collapser {
public:
  Collapser(const Model& model, const CollapseLimits& limits)
  : model_(model)
  , limits_(limits)
  , boundaries_of_(model.vertices.size())
  {
    for (Index s = 0; s < model.boundaries.size(); ++s)
      for (const auto& [from, to] : model.boundaries[s].edges) {
        boundaries_of_[from].push_back(s);
        if (from < to && lengthOf({from, to}) < 2 * limits.length)
          short_edges_.emplace_back(from, to);
      }
    std::stable_sort(short_edges_.begin(), short_edges_.end(), [&](auto a, auto b) {
      return lengthOf(a) < lengthOf(b);
    });
  }

  std::optional<Model>
  run()
  {
    for (int attempt = 0;; ++attempt) {
      if (attempt == max_attempts)
        short_edges_.clear();
      Model result = collapse();
      Indices defects =
          planarize(result.vertices, result.boundaries, limits_.length / 4);
      if (defects.empty())
        defects = fillAndValidate(result, Guarantee::solid);
      if (defects.empty())
        return result;
      if (collapsed_.empty())
        return std::nullopt;
      excludeCollapses(defects, 1U << (attempt / 4U));
    }
  }

private:
  double
  lengthOf(const Edge& edge) const
  {
    return (model_.vertices[edge.first] - model_.vertices[edge.second]).norm();
  }

  /// Whether the pinned planes of these vertices are those of one of them.
  bool
  doPinnedPlanesMeet(const Indices& vertices) const
  {
    Indices all;
    std::size_t most = 0;
    for (const Index vertex : vertices) {
      std::size_t count = 0;
      for (const Index boundary : boundaries_of_[vertex])
        if (model_.boundaries[boundary].is_pinned) {
          ++count;
          if (std::count(all.begin(), all.end(), boundary) == 0)
            all.push_back(boundary);
        }
      most = std::max(most, count);
    }
    return all.size() <= most;
  }

  /// Returns the position of the vertex that would replace these vertices, unless it
  /// violates the limits.
  std::optional<Eigen::Vector3d>
  placeOf(const Indices& vertices) const
  {
    if (!doPinnedPlanesMeet(vertices))
      return std::nullopt;
    std::map<Index, PlaneBasis> distinct;
    Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
    for (const Index vertex : vertices) {
      centroid += model_.vertices[vertex] / vertices.size();
      for (const Index boundary : boundaries_of_[vertex])
        distinct.emplace(model_.boundaries[boundary].plane,
                         model_.boundaries[boundary].basis);
    }
    std::vector<PlaneBasis> planes;
    planes.reserve(distinct.size());
    for (const auto& [number, basis] : distinct)
      planes.push_back(basis);
    Eigen::Vector3d place = findLeastSquaresPoint(planes, centroid);
    for (const auto& [number, plane] : distinct)
      if (std::abs(plane.signedDistance(place)) > limits_.offsets[number])
        return std::nullopt;
    for (const Index vertex : vertices)
      if ((model_.vertices[vertex] - place).norm() > limits_.length)
        return std::nullopt;
    return place;
  }

  Model
  collapse()
  {
    Model result = model_;
    DisjointSets sets(model_.vertices.size());
    std::vector<Indices> members;
    members.reserve(model_.vertices.size());
    for (Index v = 0; v < model_.vertices.size(); ++v)
      members.push_back({v});
    collapsed_.clear();
    for (const Edge& edge : short_edges_) {
      const Index a = sets.find(edge.first);
      const Index b = sets.find(edge.second);
      if (a == b)
        continue;
      Indices both = members[a];
      both.insert(both.end(), members[b].begin(), members[b].end());
      if (const auto place = placeOf(both)) {
        const Index root = sets.unite(a, b);
        members[root] = std::move(both);
        result.vertices[root] = *place;
        collapsed_.push_back(edge);
      }
    }
    for (Boundary& boundary : result.boundaries)
      for (auto& [from, to] : boundary.edges)
        std::tie(from, to) = std::pair(sets.find(from), sets.find(to));
    removeDegenerateEdges(result);
    return result;
  }

  /// For each defect, excludes the `count` collapses that most likely caused it: those
  /// of near and long edges.
  void
  excludeCollapses(const Indices& defects, std::size_t count)
  {
    std::set<Edge> excluded;
    // The nearest few are enough to choose from.
    constexpr std::size_t spare_candidates = 64;
    Points middles;
    for (const auto& [from, to] : collapsed_)
      middles.emplace_back((model_.vertices[from] + model_.vertices[to]).cast<float>() /
                           2);
    const Indices order = mortonOrder(middles);
    const BoxTree tree(gather(middles, order));
    std::vector<BoxTree::Hit> hits;
    for (const Index defect : defects) {
      tree.search(model_.vertices[defect].cast<float>(),
                  count + spare_candidates,
                  std::numeric_limits<float>::max(),
                  hits);
      std::vector<std::pair<double, Edge>> ranked;
      for (const BoxTree::Hit& hit : hits) {
        const Edge& edge = collapsed_[order[hit.second]];
        const double distance =
            std::min(lengthOf({defect, edge.first}), lengthOf({defect, edge.second}));
        ranked.emplace_back(
            (distance + limits_.length) / (lengthOf(edge) + limits_.length / 20), edge);
      }
      std::sort(ranked.begin(), ranked.end());
      for (std::size_t n = 0; n < std::min(count, ranked.size()); ++n)
        excluded.insert(ranked[n].second);
    }
    short_edges_.erase(
        std::remove_if(short_edges_.begin(),
                       short_edges_.end(),
                       [&](const Edge& edge) { return excluded.count(edge) > 0; }),
        short_edges_.end());
  }

  const Model& model_;
  const CollapseLimits& limits_;
  std::vector<Indices> boundaries_of_;
  Edges short_edges_; ///< The candidates for a collapse, shortest first
  Edges collapsed_;   ///< The edges that the last attempt collapsed
};

} // namespace

void
removeDegenerateEdges(Model& model)
{
  for (Boundary& boundary : model.boundaries)
    cancelEdges(boundary.edges);
  while (removeValenceTwoVertices(model))
    ;
}

std::optional<Model>
collapseShortEdges(const Model& model, const CollapseLimits& limits)
{
  return Collapser(model, limits).run();
}

} // namespace vsa_pcl
