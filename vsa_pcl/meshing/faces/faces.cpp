// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/delaunay.h>
#include <vsa_pcl/meshing/faces/faces.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// Follows the boundary from a half-edge, and splits off a ring whenever it returns to
/// a vertex.
void
traceRings(const Delaunay& mesh,
           const std::vector<bool>& is_border,
           Index edge,
           std::vector<bool>& traced,
           std::vector<Indices>& rings)
{
  Indices path{mesh.from(edge)};
  while (!traced[edge]) {
    traced[edge] = true;
    const auto earlier = std::find(path.begin(), path.end(), mesh.to(edge));
    if (earlier == path.end())
      path.push_back(mesh.to(edge));
    else {
      rings.emplace_back(earlier, path.end());
      path.erase(earlier + 1, path.end());
    }
    for (edge = Delaunay::next(edge); !is_border[edge];)
      edge = Delaunay::next(mesh.twin(edge));
  }
}

/// Finds the face to the left of a boundary half-edge by a flood fill. The face has no
/// ring if the boundary does not enclose it.
Face
floodFace(const Delaunay& mesh,
          const std::vector<bool>& is_border,
          Index start,
          std::vector<bool>& filled,
          std::vector<bool>& traced)
{
  Face face;
  Indices triangles{start / 3};
  Indices border;
  filled[start / 3] = true;
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    const Index first = 3 * triangles[i];
    if (mesh.isOuter(triangles[i]))
      return {};
    face.triangles.push_back(
        {mesh.from(first), mesh.from(first + 1), mesh.from(first + 2)});
    for (Index edge = first; edge < first + 3; ++edge) {
      const Index twin = mesh.twin(edge);
      if (is_border[twin])
        return {};
      if (is_border[edge])
        border.push_back(edge);
      else if (!filled[twin / 3]) {
        filled[twin / 3] = true;
        triangles.push_back(twin / 3);
      }
    }
  }
  for (const Index edge : border)
    traceRings(mesh, is_border, edge, traced, face.rings);
  return face;
}

} // namespace

Edges
edgesOf(const Indices& ring)
{
  Edges edges;
  for (std::size_t i = 0; i < ring.size(); ++i)
    edges.emplace_back(ring[i], ring[(i + 1) % ring.size()]);
  return edges;
}

double
areaOf(const Vertices& vertices, const Face& face)
{
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (const Indices& ring : face.rings)
    sum += areaVector(vertices, ring);
  return sum.norm();
}

std::vector<Face>
fillBoundary(const Vertices& vertices, const Boundary& boundary, Indices& defects)
{
  Indices used;
  for (const auto& [from, to] : boundary.edges)
    used.insert(used.end(), {from, to});
  std::sort(used.begin(), used.end());
  used.erase(std::unique(used.begin(), used.end()), used.end());
  const auto local = [&](Index vertex) {
    return static_cast<Index>(std::lower_bound(used.begin(), used.end(), vertex) -
                              used.begin());
  };
  Points2 points;
  const std::size_t earlier_defects = defects.size();
  for (const Index vertex : used)
    if (!points.emplace_back(boundary.basis.flatten(vertices[vertex])).allFinite())
      defects.push_back(vertex); // Its planes have become parallel
  if (defects.size() > earlier_defects)
    return {};

  Delaunay mesh(points);
  for (const auto& [from, to] : boundary.edges)
    if (!mesh.constrain(local(from), local(to)))
      defects.insert(defects.end(), {from, to});
  if (defects.size() > earlier_defects)
    return {};
  std::vector<bool> is_border(mesh.halfEdgeCount());
  for (const auto& [from, to] : boundary.edges) {
    const Index edge = mesh.find(local(from), local(to));
    is_border[edge] = true;
    if (mesh.isNearlyDegenerate(edge) || mesh.isNearlyDegenerate(mesh.twin(edge)))
      defects.insert(defects.end(), {from, to});
  }
  if (defects.size() > earlier_defects)
    return {};

  std::vector<Face> faces;
  std::vector<bool> filled(mesh.halfEdgeCount() / 3);
  std::vector<bool> traced(mesh.halfEdgeCount());
  for (Index edge = 0; edge < mesh.halfEdgeCount(); ++edge) {
    if (!is_border[edge] || filled[edge / 3])
      continue;
    Face& face = faces.emplace_back(floodFace(mesh, is_border, edge, filled, traced));
    if (face.rings.empty()) {
      defects.push_back(used[mesh.from(edge)]);
      return {};
    }
    for (std::vector<Indices>* lists : {&face.rings, &face.triangles})
      for (Indices& list : *lists)
        for (Index& vertex : list)
          vertex = used[vertex];
    const auto is_smaller = [&](const Indices& a, const Indices& b) {
      return (areaVector(vertices, a) - areaVector(vertices, b))
                 .dot(boundary.basis.normal) < 0;
    };
    std::swap(face.rings.front(),
              *std::max_element(face.rings.begin(), face.rings.end(), is_smaller));
  }
  return faces;
}

} // namespace vsa_pcl
