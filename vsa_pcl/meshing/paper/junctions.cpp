// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/marks.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/meshing/paper/junctions.h>

#include <algorithm>
#include <optional>
#include <utility>

namespace vsa_pcl {
namespace {

/// The depth of the search. Random sampling can leave the tip of a corner without
/// points for a few spacings.
constexpr int search_edges = 4;

/// A point on the border between two regions, with a third region nearby.
struct Witness {
  Junction junction;
  Index point;
  float distance; ///< The distance to the further of the two other regions
};

/// Returns the point as a witness, if it is one. Only the two nearest other regions
/// count, since the middle of a short crease is near the regions at both its ends,
/// which do not meet.
std::optional<Witness>
witnessAt(const Points& points,
          const Graph& graph,
          const Labels& labels,
          Index point,
          Marks& seen_points)
{
  struct Neighbour {
    float distance = std::numeric_limits<float>::infinity();
    Label label = unassigned;
    Index point = no_index;
  };
  Neighbour first;
  Neighbour second;
  const auto look = [&](Index other) {
    const Neighbour seen{(points[other] - points[point]).norm(), labels[other], other};
    if (seen.label == unassigned || seen.label == labels[point])
      return;
    if (seen.distance < first.distance) {
      if (seen.label != first.label)
        second = first;
      first = seen;
    }
    else if (seen.label != first.label && seen.distance < second.distance)
      second = seen;
  };
  double length = 0;
  for (const Index near : graph[point]) {
    look(near);
    length += (points[near] - points[point]).norm();
  }
  if (labels[point] == unassigned || first.label == unassigned)
    return std::nullopt;
  seen_points.clear();
  Indices frontier(graph[point].begin(), graph[point].end());
  for (int edges = 2;
       edges <= search_edges && (edges == 2 || second.label == unassigned);
       ++edges)
    for (const Index near : std::exchange(frontier, {}))
      for (const Index far : graph[near])
        if (seen_points.insert(far)) {
          look(far);
          frontier.push_back(far);
        }
  if (second.label == unassigned)
    return std::nullopt;

  Junction junction{
      {labels[point], first.label, second.label},
      (points[point] + points[first.point] + points[second.point]).cast<double>() / 3,
      length / graph[point].size()};
  std::sort(junction.regions.begin(), junction.regions.end());
  return Witness{junction, point, second.distance};
}

} // namespace

std::vector<Junction>
findJunctions(const Points& points, const Graph& graph, const Labels& labels)
{
  std::vector<Witness> witnesses;
  Marks seen_points(graph.size());
  for (Index point = 0; point < graph.size(); ++point) {
    checkCancelled(point);
    if (const auto witness = witnessAt(points, graph, labels, point, seen_points))
      witnesses.push_back(*witness);
  }
  // The witness with the smallest distance comes first, and so represents its set.
  std::stable_sort(
      witnesses.begin(), witnesses.end(), [](const auto& a, const auto& b) {
        return a.distance < b.distance;
      });
  Indices witness_at(graph.size(), no_index);
  for (Index w = 0; w < witnesses.size(); ++w)
    witness_at[witnesses[w].point] = w;

  DisjointSets places(witnesses.size());
  for (Index w = 0; w < witnesses.size(); ++w) {
    checkCancelled(w);
    for (const Index near : graph[witnesses[w].point])
      for (const Index far : graph[near])
        for (const Index other : {witness_at[near], witness_at[far]})
          if (other != no_index &&
              witnesses[other].junction.regions == witnesses[w].junction.regions)
            places.unite(w, other);
  }

  std::vector<Junction> junctions;
  for (Index w = 0; w < witnesses.size(); ++w)
    if (places.find(w) == w)
      junctions.push_back(witnesses[w].junction);
  return junctions;
}

} // namespace vsa_pcl
