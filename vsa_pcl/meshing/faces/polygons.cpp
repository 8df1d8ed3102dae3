// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/meshing/faces/polygons.h>

#include <map>
#include <set>

namespace vsa_pcl {
namespace {

/// Chooses the diagonals along which a face is cut. Each chain of cuts that leaves the
/// outer ring, passes through holes and comes back makes one more polygon, so a
/// depth-first search looks for long chains.
class ChainFinder {
public:
  ChainFinder(const Vertices& vertices, const Face& face)
  : exits_(face.rings.size())
  , joined_(face.rings.size())
  , on_path_(face.rings.size())
  {
    for (Index ring = 0; ring < face.rings.size(); ++ring)
      for (const Index vertex : face.rings[ring])
        ring_of_[vertex] = ring;
    for (const Indices& triangle : face.triangles)
      for (const auto& [a, b] : edgesOf(triangle))
        if (ring_of_[a] != ring_of_[b])
          exits_[ring_of_[a]].emplace_back(a, b);
    const auto length = [&](const Edge& e) {
      return (vertices[e.first] - vertices[e.second]).squaredNorm();
    };
    for (Edges& exits : exits_)
      std::stable_sort(exits.begin(), exits.end(), [&](const Edge& a, const Edge& b) {
        return length(a) < length(b);
      });
  }

  std::set<Edge>
  findCuts()
  {
    std::set<Edge> cuts;
    joined_[0] = true;
    for (Indices starts{0}; !starts.empty();) {
      checkCancelled();
      best_.clear();
      steps_left_ = steps_per_search;
      extend(starts.back(), no_index);
      if (best_.empty())
        starts.pop_back();
      for (const auto& [a, b] : best_) {
        cuts.insert(std::minmax(a, b));
        if (!joined_[ring_of_[b]])
          starts.push_back(ring_of_[b]);
        joined_[ring_of_[b]] = true;
      }
    }
    return cuts;
  }

private:
  /// Finding the longest chain is NP-hard, so a search stops after this many steps.
  static constexpr int steps_per_search = 2000;

  /// Extends the current chain from a ring. It must not leave a hole at the vertex at
  /// which it entered, or a polygon would visit that vertex twice.
  void
  extend(Index ring, Index entrance)
  {
    std::set<Index> tried;
    for (const Edge& exit : exits_[ring]) {
      const Index other = ring_of_[exit.second];
      if (exit.first == entrance || on_path_[other])
        continue;
      path_.push_back(exit);
      if (joined_[other]) {
        if (path_.size() > std::max<std::size_t>(best_.size(), 1) &&
            exit.second != path_[0].first)
          best_ = path_;
      }
      else if ((tried.insert(other).second || best_.empty()) && steps_left_-- > 0) {
        on_path_[other] = true;
        extend(other, exit.second);
        on_path_[other] = false;
      }
      path_.pop_back();
    }
  }

  std::map<Index, Index> ring_of_;
  /// For each ring, the triangle edges that lead to other rings, shortest first
  std::vector<Edges> exits_;
  std::vector<bool> joined_;
  std::vector<bool> on_path_;
  Edges path_;
  Edges best_;
  int steps_left_ = 0;
};

} // namespace

std::vector<Indices>
cutIntoPolygons(const Vertices& vertices, const Face& face)
{
  if (face.rings.size() == 1)
    return face.rings;

  // A polygon is stored as a map from each vertex to the next.
  std::vector<std::map<Index, Index>> polygons;
  std::map<Edge, Index> triangle_of;
  for (const Indices& triangle : face.triangles) {
    const Edges edges = edgesOf(triangle);
    for (const Edge& edge : edges)
      triangle_of[edge] = static_cast<Index>(polygons.size());
    polygons.emplace_back(edges.begin(), edges.end());
  }
  Edges inner;
  for (const auto& [edge, triangle] : triangle_of)
    if (edge.first < edge.second && triangle_of.count({edge.second, edge.first}) > 0)
      inner.push_back(edge);
  const std::set<Edge> cuts = ChainFinder(vertices, face).findCuts();
  std::stable_partition(
      inner.begin(), inner.end(), [&](const Edge& e) { return cuts.count(e) == 0; });

  // Two polygons are joined across an edge only if they share no other vertex, so all
  // stay simple.
  DisjointSets sets(polygons.size());
  for (auto [a, b] : inner) {
    checkCancelled();
    Index large = sets.find(triangle_of[{a, b}]);
    Index small = sets.find(triangle_of[{b, a}]);
    if (polygons[large].size() < polygons[small].size()) {
      std::swap(large, small);
      std::swap(a, b);
    }
    const auto is_shared = [&](const auto& corner) {
      return polygons[large].count(corner.first) > 0;
    };
    if (std::count_if(polygons[small].begin(), polygons[small].end(), is_shared) != 2)
      continue;
    polygons[large].erase(a);
    polygons[large].merge(polygons[small]);
    polygons[small].clear();
    polygons[sets.unite(large, small)].swap(polygons[large]);
  }

  std::vector<Indices> rings;
  for (const std::map<Index, Index>& polygon : polygons)
    if (!polygon.empty()) {
      Indices& ring = rings.emplace_back(1, polygon.begin()->first);
      while (ring.size() < polygon.size())
        ring.push_back(polygon.at(ring.back()));
    }
  return rings;
}

Mesh
toMesh(const Vertices& vertices, const std::vector<Face>& faces, bool as_triangles)
{
  Mesh mesh{vertices, {}, {}};
  for (const Face& face : faces) {
    for (const Indices& polygon :
         as_triangles ? face.triangles : cutIntoPolygons(vertices, face))
      mesh.polygons.push_back(polygon);
    mesh.regions.resize(mesh.polygons.size(), face.region);
  }
  return mesh;
}

} // namespace vsa_pcl
