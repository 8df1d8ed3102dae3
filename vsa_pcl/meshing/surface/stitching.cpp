// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/meshing/faces/planarize.h>
#include <vsa_pcl/meshing/outline/crease_runs.h>
#include <vsa_pcl/meshing/surface/stitching.h>

#include <boost/container/small_vector.hpp>

#include <optional>
#include <set>

namespace vsa_pcl::surface {
namespace {

/// The largest distance of a welded vertex from each of its planes, in tolerances.
constexpr double max_plane_offset = 0.15;
/// How far a shared edge stops short of a corner that can't be welded, in tolerances.
constexpr double inset = 0.2;

using Few = boost::container::small_vector<Index, 4>;

class Stitcher {
public:
  Stitcher(const CornerTable& table, const Scene& scene)
  : scene_(scene)
  , corners_(table.corners)
  , sets_(corners_.size())
  , members_(corners_.size())
  , inserted_vertices_(corners_.size())
  {
    for (Index c = 0; c < corners_.size(); ++c) {
      result_.model.vertices.push_back(corners_[c].at);
      members_[c].push_back(c);
    }
  }

  void
  add(const Join& join)
  {
    result_.ends.push_back({placeEnd(join, 0), placeEnd(join, 1)});
  }

  Stitching
  finish(const std::vector<bool>& patches)
  {
    const auto vertex_of = [&](Index v) {
      return v < corners_.size() ? sets_.find(v) : v;
    };
    Model& model = result_.model;
    for (const PlanarPatch& patch : scene_.patches)
      model.boundaries.push_back({patch.basis, {}, patch.plane, patch.is_regular});
    for (Index c = 0; c < corners_.size(); ++c) {
      const CornerTable::Corner& corner = corners_[c];
      if (!patches[corner.patch])
        continue;
      const Eigen::Vector3d along = corners_[corner.next].at - corner.at;
      Few& inner_vertices = inserted_vertices_[c];
      std::sort(inner_vertices.begin(), inner_vertices.end(), [&](Index a, Index b) {
        return std::pair(along.dot(model.vertices[a]), a) <
               std::pair(along.dot(model.vertices[b]), b);
      });
      inner_vertices.push_back(corner.next);
      Index from = vertex_of(c);
      for (const Index inner : inner_vertices) {
        const Index to = vertex_of(inner);
        model.boundaries[corner.patch].edges.emplace_back(from, to);
        from = to;
      }
    }
    for (std::array<Edge, 2>& ends : result_.ends)
      for (Edge& end : ends)
        end = {vertex_of(end.first), vertex_of(end.second)};
    result_.displacements.resize(model.vertices.size());
    for (Index c = 0; c < corners_.size(); ++c) {
      double& move = result_.displacements[vertex_of(c)];
      move = std::max(move, (model.vertices[vertex_of(c)] - corners_[c].at).norm());
    }
    return std::move(result_);
  }

private:
  const PlaneBasis&
  planeOf(Index corner) const
  {
    return scene_.patches[corners_[corner].patch].basis;
  }

  /// Returns the vertices of both edges at the start of the join (`end` is 0) or at its
  /// end (1).
  Edge
  placeEnd(const Join& join, std::size_t end)
  {
    const std::array<Index, 2> ends{
        end == 0 ? join.edges[0] : corners_[join.edges[0]].next,
        end == 0 ? corners_[join.edges[1]].next : join.edges[1]};
    const double outward = end == 0 ? -1 : 1;
    const auto overshoot = [&](std::size_t k) {
      return outward * (join.along.dot(corners_[ends[k]].at) - join.span[end]);
    };
    const std::size_t shorter = overshoot(0) < overshoot(1) ? 0 : 1;
    const double margin = inset * scene_.tolerance;

    if (join.is_seam) {
      const auto place = [&](std::size_t k) {
        if (join.mayWeld(end) && isFreeToCorner(join, end, k) &&
            overshoot(k) <= std::max(corners_[ends[k]].snap_radius, margin))
          return ends[k];
        return addInnerVertex(join.edges[k],
                              join.along,
                              join.span[end] -
                                  (join.mayWeld(end) ? 0 : outward * margin));
      };
      return {place(0), place(1)};
    }
    if (join.mayWeld(end) && isFreeToCorner(join, end, 1 - shorter) &&
        weld(ends[0], ends[1]))
      return {ends[0], ends[0]};
    // The shorter edge's corner can be inserted into the longer edge if no other patch
    // shares it.
    if (join.mayWeld(end) && overshoot(1 - shorter) > margin &&
        members_[sets_.find(ends[shorter])].size() == 1) {
      const Index corner = ends[shorter];
      // The longer edge's first corner stands for its patch, so the set counts as
      // shared.
      members_[corner].push_back(join.edges[1 - shorter]);
      inserted_corners_.insert(corner);
      result_.model.vertices[corner] = findLeastSquaresPoint(
          {planeOf(ends[0]), planeOf(ends[1])}, corners_[corner].at);
      inserted_vertices_[join.edges[1 - shorter]].push_back(corner);
      return {corner, corner};
    }
    const auto vertex = static_cast<Index>(result_.model.vertices.size());
    result_.model.vertices.push_back(findLeastSquaresPoint(
        {planeOf(ends[0]), planeOf(ends[1])},
        corners_[ends[shorter]].at -
            outward * (overshoot(shorter) + margin) * join.along));
    for (const Index edge : join.edges)
      inserted_vertices_[edge].push_back(vertex);
    return {vertex, vertex};
  }

  /// Inserts a vertex into an edge, at a position along `direction`. It is offset
  /// slightly into the face, since a later triangulation of collinear vertices may give
  /// a triangle with no area.
  Index
  addInnerVertex(Index edge, const Eigen::Vector3d& direction, double position)
  {
    Vertices& vertices = result_.model.vertices;
    const Eigen::Vector3d& start = corners_[edge].at;
    const Eigen::Vector3d along = corners_[corners_[edge].next].at - start;
    inserted_vertices_[edge].push_back(vertices.size());
    vertices.emplace_back(
        start + (position - direction.dot(start)) / direction.dot(along) * along +
        clearance * scene_.tolerance * planeOf(edge).normal.cross(along).normalized());
    return inserted_vertices_[edge].back();
  }

  /// Whether no vertex has been inserted between this end of the join and the end of
  /// one of its edges.
  bool
  isFreeToCorner(const Join& join, std::size_t end, std::size_t edge) const
  {
    const Few& inner_vertices = inserted_vertices_[join.edges[edge]];
    return std::none_of(inner_vertices.begin(), inner_vertices.end(), [&](Index inner) {
      return (join.along.dot(result_.model.vertices[inner]) > join.span[end]) ==
             (end == 1);
    });
  }

  /// Welds two corners into one vertex, if their planes meet near both. Returns whether
  /// they are now one.
  bool
  weld(Index a, Index b)
  {
    a = sets_.find(a);
    b = sets_.find(b);
    if (a == b)
      return true;
    if (inserted_corners_.count(a) + inserted_corners_.count(b) > 0)
      return false;
    Few both = members_[a];
    both.insert(both.end(), members_[b].begin(), members_[b].end());
    const std::optional<Eigen::Vector3d> place = findWeldPosition(both);
    if (!place)
      return false;
    const Index root = sets_.unite(a, b);
    result_.model.vertices[root] = *place;
    members_[root].assign(both.begin(), both.end());
    return true;
  }

  /// Returns nothing if two of the corners are of one patch, or if the position would
  /// be too far from a corner or a plane.
  std::optional<Eigen::Vector3d>
  findWeldPosition(const Few& members) const
  {
    std::set<Index> patches;
    std::vector<PlaneBasis> planes;
    for (const Index c : members) {
      if (!patches.insert(corners_[c].patch).second)
        return std::nullopt;
      planes.push_back(planeOf(c));
    }
    // The vertex starts from a weighted mean of the corners. A corner's weight grows
    // with its edges' squared length relative to its patch's area, and falls with its
    // snap radius. An edge that is shared with a patch outside this weld dominates.
    constexpr double crease_weight = 1e6;
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    double weights = 0;
    double snap_radius = 0;
    for (const Index c : members) {
      double weight = scene_.tolerance * scene_.tolerance;
      for (const Index edge : {c, corners_[c].previous})
        if (const Index other = corners_[edge].neighbour; patches.count(other) == 0)
          weight +=
              (other == no_index ? 1 : crease_weight) *
              (corners_[corners_[edge].next].at - corners_[edge].at).squaredNorm();
      weight /= std::pow(corners_[c].snap_radius + clearance * scene_.tolerance, 4) *
                scene_.patches[corners_[c].patch].coverage.area;
      sum += weight * corners_[c].at;
      weights += weight;
      snap_radius = std::max(snap_radius, corners_[c].snap_radius);
    }
    Eigen::Vector3d place = findLeastSquaresPoint(planes, sum / weights);
    for (const Index c : members)
      if ((place - corners_[c].at).norm() > std::max(snap_radius, scene_.tolerance) ||
          std::abs(planeOf(c).signedDistance(place)) >
              max_plane_offset * scene_.tolerance)
        return std::nullopt;
    return place;
  }

  const Scene& scene_;
  const std::vector<CornerTable::Corner>& corners_;
  DisjointSets sets_;
  std::vector<Few> members_; ///< The corners of each welded set
  /// For each edge, the vertices inserted into it.
  std::vector<Few> inserted_vertices_;
  std::set<Index> inserted_corners_; ///< The corners among those vertices
  Stitching result_;
};

} // namespace

Stitching
stitch(const CornerTable& table,
       const std::vector<Join>& joins,
       const std::vector<bool>& patches,
       const Scene& scene)
{
  Stitcher stitcher(table, scene);
  for (const Join& join : joins)
    stitcher.add(join);
  return stitcher.finish(patches);
}

Indices
addStrips(Stitching& stitching)
{
  Model& model = stitching.model;
  constexpr double max_non_planarity = 1e-10;
  const std::size_t first = model.faces.size();
  Indices joins;
  for (Index join = 0; join < stitching.ends.size(); ++join) {
    const auto [start, end] = stitching.ends[join];
    Indices quad{end.first, start.first, start.second, end.second};
    const auto diagonal = [&](std::size_t k) {
      return (model.vertices[quad[k]] - model.vertices[quad[k + 2]]).squaredNorm();
    };
    if (diagonal(1) < diagonal(0))
      std::rotate(quad.begin(), quad.begin() + 1, quad.end());
    std::vector<Indices> triangles;
    for (const Indices& triangle :
         {Indices{quad[0], quad[1], quad[2]}, Indices{quad[0], quad[2], quad[3]}})
      if (std::set<Index>(triangle.begin(), triangle.end()).size() == 3)
        triangles.push_back(triangle);
    if (triangles.size() == 2 &&
        nonPlanarity(model.vertices, quad) < max_non_planarity &&
        isConvex(model.vertices, quad))
      model.faces.push_back({unassigned, no_index, 0, {quad}, triangles});
    else
      for (const Indices& triangle : triangles)
        model.faces.push_back({unassigned, no_index, 0, {triangle}, {triangle}});
    joins.resize(model.faces.size() - first, join);
  }
  return joins;
}

} // namespace vsa_pcl::surface
