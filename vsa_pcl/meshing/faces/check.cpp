// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/faces/check.h>
#include <vsa_pcl/meshing/faces/faces.h>

#include <map>

namespace vsa_pcl {
namespace {

/// A polygon may deviate from its plane by this fraction of the mesh's size, which is
/// below the precision of a float.
constexpr double planarity = 1e-8;

/// Triangulates polygon `p` into `triangles`. If the polygon is not simple, adds some
/// of its vertices to `defects` instead.
void
addTriangles(const Mesh& mesh, std::size_t p, Mesh& triangles, Indices& defects)
{
  const Indices& polygon = mesh.polygons[p];
  std::vector<Face> faces;
  const std::size_t earlier_defects = defects.size();
  if (polygon.size() >= 3)
    if (const Eigen::Vector3d area = areaVector(mesh.vertices, polygon);
        area.allFinite() && area.norm() > 0)
      faces = fillBoundary(
          mesh.vertices,
          {{mesh.vertices[polygon[0]], area.normalized()}, edgesOf(polygon)},
          defects);
  if (faces.size() == 1 && faces[0].rings[0].size() == polygon.size())
    triangles.polygons.insert(
        triangles.polygons.end(), faces[0].triangles.begin(), faces[0].triangles.end());
  else if (defects.size() == earlier_defects)
    defects.push_back(polygon.empty() ? 0 : polygon[0]);
}

Indices
findNonPlanar(const Mesh& mesh)
{
  Eigen::AlignedBox3d box;
  for (const Eigen::Vector3d& vertex : mesh.vertices)
    box.extend(vertex);
  const double rounding =
      100 * std::numeric_limits<double>::epsilon() * box.center().norm();
  Indices defects;
  for (const Indices& polygon : mesh.polygons)
    if (nonPlanarity(mesh.vertices, polygon) >
        planarity * box.diagonal().norm() + rounding)
      defects.push_back(polygon[0]);
  return defects;
}

/// Returns the triangle's solid angle at the point, as a fraction of the sphere. It
/// is negative if the point is on the front side. The sum over a shell is the
/// winding number.
double
windingOf(const Vertices& vertices,
          const Indices& triangle,
          const Eigen::Vector3d& point)
{
  const Eigen::Vector3d a = (vertices[triangle[0]] - point).normalized();
  const Eigen::Vector3d b = (vertices[triangle[1]] - point).normalized();
  const Eigen::Vector3d c = (vertices[triangle[2]] - point).normalized();
  return std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a)) /
         (2 * static_cast<double>(EIGEN_PI));
}

/// Returns a vertex of each shell (connected component) that faces the wrong way. An
/// outer shell must have a positive volume, and the wall of a cavity a negative one.
Indices
findInwardShells(const Mesh& triangles)
{
  const Vertices& vertices = triangles.vertices;
  DisjointSets shells(vertices.size());
  for (const Indices& triangle : triangles.polygons)
    shells.unite(shells.unite(triangle[0], triangle[1]), triangle[2]);
  struct Shell {
    Indices triangles;
    Eigen::AlignedBox3d box;
    double volume = 0;
  };
  std::map<Index, Shell> by_vertex;
  for (Index t = 0; t < triangles.polygons.size(); ++t) {
    const Indices& triangle = triangles.polygons[t];
    const Index first = shells.find(triangle[0]);
    Shell& shell = by_vertex[first];
    shell.triangles.push_back(t);
    shell.volume +=
        areaVector(vertices, triangle).dot(vertices[triangle[0]] - vertices[first]);
    for (const Index corner : triangle)
      shell.box.extend(vertices[corner]);
  }
  // A shell's winding number is zero outside its bounding box. Sorting by x finds the
  // points in each box.
  std::multimap<double, Index> along;
  for (const auto& [first, shell] : by_vertex)
    along.emplace(vertices[first].x(), first);
  std::vector<double> winding_numbers(vertices.size());
  for (const auto& [first, shell] : by_vertex)
    for (auto other = along.lower_bound(shell.box.min().x());
         other != along.end() && other->first <= shell.box.max().x();
         ++other)
      if (const Index point = other->second;
          point != first && shell.box.contains(vertices[point]))
        for (const Index t : shell.triangles)
          winding_numbers[point] +=
              windingOf(vertices, triangles.polygons[t], vertices[point]);
  Indices defects;
  for (const auto& [first, shell] : by_vertex)
    if (std::lround(winding_numbers[first]) != (shell.volume > 0 ? 0 : 1))
      defects.push_back(first);
  return defects;
}

} // namespace

std::optional<Defect>
findTopologyDefect(const Mesh& mesh, Guarantee guarantee)
{
  // A corner is one use of a vertex by a polygon. It has the same index as the
  // half-edge that leaves it.
  Indices starts;
  Indices next_corner;
  Lists leaving{Buffer<std::size_t>(mesh.vertices.size() + 1), {}};
  Edges corners;
  for (const Indices& polygon : mesh.polygons) {
    const auto first = static_cast<Index>(starts.size());
    for (const Index vertex : polygon) {
      corners.emplace_back(vertex, starts.size());
      starts.push_back(vertex);
      next_corner.push_back(starts.size());
    }
    next_corner.back() = first;
  }
  addToLists(leaving, std::move(corners));
  const auto find = [&](Index from, Index to) {
    for (const Index corner : leaving[from])
      if (starts[next_corner[corner]] == to)
        return corner;
    return no_index;
  };

  DisjointSets fans(starts.size());
  Defect non_manifold{Defect::non_manifold_edge, {}};
  Defect open{Defect::open, {}};
  for (Index corner = 0; corner < starts.size(); ++corner) {
    const Index from = starts[corner];
    const Index to = starts[next_corner[corner]];
    if (find(from, to) != corner)
      non_manifold.vertices.insert(non_manifold.vertices.end(), {from, to});
    else if (const Index back = find(to, from); back != no_index)
      fans.unite(corner, next_corner[back]);
    else
      open.vertices.push_back(from);
  }
  if (!non_manifold.vertices.empty())
    return non_manifold;
  if (guarantee == Guarantee::solid &&
      (!open.vertices.empty() || mesh.polygons.empty()))
    return open;

  non_manifold.kind = Defect::non_manifold_vertex;
  std::vector<int> fan_counts(mesh.vertices.size());
  for (Index corner = 0; corner < starts.size(); ++corner)
    if (fans.find(corner) == corner && ++fan_counts[starts[corner]] == 2)
      non_manifold.vertices.push_back(starts[corner]);
  return non_manifold.vertices.empty() ? std::nullopt : std::optional(non_manifold);
}

std::optional<Defect>
findDefect(const Mesh& mesh, Guarantee guarantee)
{
  constexpr std::size_t polygons_per_job = 8;
  std::vector<Mesh> parts(mesh.polygons.size());
  Indices places =
      collect<Index>(parts.size(), polygons_per_job, [&](std::size_t p, Indices& some) {
        addTriangles(mesh, p, parts[p], some);
      });
  if (!places.empty())
    return Defect{Defect::not_simple, places};
  if (places = findNonPlanar(mesh); !places.empty())
    return Defect{Defect::not_planar, places};
  if (auto defect = findTopologyDefect(mesh, guarantee);
      defect || mesh.polygons.empty())
    return defect;

  Mesh triangles{mesh.vertices, {}, {}};
  for (Mesh& part : parts)
    std::move(part.polygons.begin(),
              part.polygons.end(),
              std::back_inserter(triangles.polygons));
  // An edge of one polygon may coincide with a diagonal of another.
  if (const auto defect = findTopologyDefect(triangles, guarantee))
    return Defect{Defect::self_intersection, defect->vertices};
  const auto size = [&](Index t) {
    return areaVector(mesh.vertices, triangles.polygons[t]).norm();
  };
  for (const auto& [a, b] : findSelfIntersections(mesh.vertices, triangles.polygons)) {
    const Indices& smaller = triangles.polygons[size(a) < size(b) ? a : b];
    places.insert(places.end(), smaller.begin(), smaller.end());
  }
  if (!places.empty())
    return Defect{Defect::self_intersection, places};
  if (guarantee == Guarantee::surface)
    return std::nullopt;
  if (places = findInwardShells(triangles); !places.empty())
    return Defect{Defect::inward, places};
  return std::nullopt;
}

} // namespace vsa_pcl
