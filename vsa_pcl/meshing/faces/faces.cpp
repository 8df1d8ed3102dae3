// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/delaunay.h>
#include <vsa_pcl/meshing/faces/faces.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// Follows the border from a side, and cuts off a ring whenever it comes to a vertex
/// again.
void
traceRings(const Delaunay& mesh,
           const std::vector<bool>& is_border,
           Index side,
           std::vector<bool>& traced,
           std::vector<Indices>& rings)
{
  Indices path{mesh.from(side)};
  while (!traced[side]) {
    traced[side] = true;
    const auto earlier = std::find(path.begin(), path.end(), mesh.to(side));
    if (earlier == path.end())
      path.push_back(mesh.to(side));
    else {
      rings.emplace_back(earlier, path.end());
      path.erase(earlier + 1, path.end());
    }
    for (side = Delaunay::next(side); !is_border[side];)
      side = Delaunay::next(mesh.twin(side));
  }
}

/// The face to the left of a side of the border. It has no ring if it leaks.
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
    for (Index side = first; side < first + 3; ++side) {
      const Index twin = mesh.twin(side);
      if (is_border[twin])
        return {};
      if (is_border[side])
        border.push_back(side);
      else if (!filled[twin / 3]) {
        filled[twin / 3] = true;
        triangles.push_back(twin / 3);
      }
    }
  }
  for (const Index side : border)
    traceRings(mesh, is_border, side, traced, face.rings);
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
fillBoundary(const Vertices& vertices, const Boundary& boundary, Indices& faults)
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
  for (const Index vertex : used)
    points.push_back(boundary.frame.flatten(vertices[vertex]));

  Delaunay mesh(points);
  const std::size_t earlier_faults = faults.size();
  for (const auto& [from, to] : boundary.edges)
    if (!mesh.constrain(local(from), local(to)))
      faults.insert(faults.end(), {from, to});
  if (faults.size() > earlier_faults)
    return {};
  std::vector<bool> is_border(mesh.sideCount());
  for (const auto& [from, to] : boundary.edges) {
    const Index side = mesh.find(local(from), local(to));
    is_border[side] = true;
    if (mesh.isGrazed(side) || mesh.isGrazed(mesh.twin(side)))
      faults.insert(faults.end(), {from, to});
  }
  if (faults.size() > earlier_faults)
    return {};

  std::vector<Face> faces;
  std::vector<bool> filled(mesh.sideCount() / 3);
  std::vector<bool> traced(mesh.sideCount());
  for (Index side = 0; side < mesh.sideCount(); ++side) {
    if (!is_border[side] || filled[side / 3])
      continue;
    Face& face = faces.emplace_back(floodFace(mesh, is_border, side, filled, traced));
    if (face.rings.empty()) {
      faults.push_back(used[mesh.from(side)]);
      return {};
    }
    for (std::vector<Indices>* lists : {&face.rings, &face.triangles})
      for (Indices& list : *lists)
        for (Index& vertex : list)
          vertex = used[vertex];
    const auto is_smaller = [&](const Indices& a, const Indices& b) {
      return (areaVector(vertices, a) - areaVector(vertices, b))
                 .dot(boundary.frame.normal) < 0;
    };
    std::swap(face.rings.front(),
              *std::max_element(face.rings.begin(), face.rings.end(), is_smaller));
  }
  return faces;
}

} // namespace vsa_pcl
