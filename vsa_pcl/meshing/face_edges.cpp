// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/angles.h>
#include <vsa_pcl/meshing/face_edges.h>

#include <Eigen/Geometry>

#include <tuple>

namespace vsa_pcl {
namespace {

struct HalfEdge {
  Index from;
  Index to;
  Index polygon;
};

/// A mesh's edge between two regions, directed as in the polygon of the first.
struct Crease {
  FaceEdge edge;
  Index from;
  Index to;

  auto
  start() const
  {
    return std::tuple(edge.regions, from);
  }
};

std::vector<Crease>
findCreases(const Mesh& mesh)
{
  std::vector<HalfEdge> halves;
  Vertices normals;
  for (Index p = 0; p < mesh.polygons.size(); ++p) {
    const Indices& polygon = mesh.polygons[p];
    normals.push_back(areaVector(mesh.vertices, polygon).normalized());
    for (std::size_t k = 0; k < polygon.size() && mesh.regions[p] != unassigned; ++k)
      halves.push_back({polygon[k], polygon[(k + 1) % polygon.size()], p});
  }
  const auto keyOf = [&](const HalfEdge& half) {
    return std::tuple(std::min(half.from, half.to),
                      std::max(half.from, half.to),
                      mesh.regions[half.polygon]);
  };
  std::sort(halves.begin(), halves.end(), [&](const HalfEdge& a, const HalfEdge& b) {
    return keyOf(a) < keyOf(b);
  });

  std::vector<Crease> creases;
  for (std::size_t n = 1; n < halves.size(); ++n) {
    const auto [from, to, first] = halves[n - 1];
    const Index second = halves[n].polygon;
    if (halves[n].from != to || halves[n].to != from ||
        mesh.regions[first] == mesh.regions[second])
      continue;
    const Eigen::Vector3d turn = normals[first].cross(normals[second]);
    const double bend = std::atan2(turn.norm(), normals[first].dot(normals[second]));
    creases.push_back({{{mesh.regions[first], mesh.regions[second]},
                        {mesh.vertices[from], mesh.vertices[to]},
                        180 - 360 * bend / full_turn,
                        turn.dot(mesh.vertices[to] - mesh.vertices[from]) > 0},
                       from,
                       to});
  }
  std::sort(creases.begin(), creases.end(), [](const Crease& a, const Crease& b) {
    return std::tuple(a.start(), a.to) < std::tuple(b.start(), b.to);
  });
  return creases;
}

/// The position of the crease that continues this one in a straight line, or no_index.
Index
findSequel(const Crease& crease, const std::vector<Crease>& creases)
{
  constexpr double straight_cosine = 1 - 1e-8;
  const auto directionOf = [](const Crease& own) -> Eigen::Vector3d {
    return (own.edge.ends[1] - own.edge.ends[0]).normalized();
  };
  const auto end = std::tuple(crease.edge.regions, crease.to);
  for (auto next = std::partition_point(
           creases.begin(),
           creases.end(),
           [&](const Crease& other) { return other.start() < end; });
       next != creases.end() && next->start() == end;
       ++next)
    if (directionOf(*next).dot(directionOf(crease)) > straight_cosine)
      return next - creases.begin();
  return no_index;
}

} // namespace

std::vector<FaceEdge>
findFaceEdges(const Mesh& mesh)
{
  const std::vector<Crease> creases = findCreases(mesh);
  Indices sequels;
  std::vector<bool> is_sequel(creases.size());
  for (const Crease& crease : creases)
    if (sequels.emplace_back(findSequel(crease, creases)) != no_index)
      is_sequel[sequels.back()] = true;
  std::vector<FaceEdge> edges;
  for (Index first = 0; first < creases.size(); ++first)
    if (!is_sequel[first]) {
      Index last = first;
      while (sequels[last] != no_index)
        last = sequels[last];
      edges.emplace_back(creases[first].edge).ends[1] = creases[last].edge.ends[1];
    }
  return edges;
}

} // namespace vsa_pcl
