// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/mesh.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <map>

namespace vsa_pcl {
namespace {

struct EdgeUse {
  Index polygon;
  bool ascending;
};

std::map<std::pair<Index, Index>, std::vector<EdgeUse>>
edgeUses(const Mesh& mesh)
{
  std::map<std::pair<Index, Index>, std::vector<EdgeUse>> uses;
  for (Index p = 0; p < mesh.polygons.size(); ++p) {
    Index from = mesh.polygons[p].back();
    for (const Index to : mesh.polygons[p]) {
      uses[std::minmax(from, to)].push_back({p, from < to});
      from = to;
    }
  }
  return uses;
}

struct Adjacency {
  Index polygon;
  bool is_consistent;
};

/// Returns, for each polygon, the polygons that are adjacent to it across a
/// manifold edge.
std::vector<std::vector<Adjacency>>
findAdjacency(const Mesh& mesh)
{
  std::vector<std::vector<Adjacency>> adjacency(mesh.polygons.size());
  for (const auto& [edge, uses] : edgeUses(mesh))
    if (uses.size() == 2) {
      const bool is_consistent = uses[0].ascending != uses[1].ascending;
      adjacency[uses[0].polygon].push_back({uses[1].polygon, is_consistent});
      adjacency[uses[1].polygon].push_back({uses[0].polygon, is_consistent});
    }
  return adjacency;
}

} // namespace

Eigen::Vector3d
areaVector(const Vertices& vertices, const Indices& polygon)
{
  const Eigen::Vector3d& first = vertices[polygon[0]];
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (std::size_t i = 2; i < polygon.size(); ++i)
    sum += (vertices[polygon[i - 1]] - first).cross(vertices[polygon[i]] - first);
  return sum / 2;
}

double
nonPlanarity(const Vertices& vertices, const Indices& polygon)
{
  const Eigen::Vector3d normal = areaVector(vertices, polygon).normalized();
  Eigen::ArrayXd distances(polygon.size());
  for (std::size_t i = 0; i < polygon.size(); ++i)
    distances[i] = normal.dot(vertices[polygon[i]] - vertices[polygon[0]]);
  return (distances - distances.mean()).abs().maxCoeff();
}

bool
isConvex(const Vertices& vertices, const Indices& polygon)
{
  const Eigen::Vector3d up = areaVector(vertices, polygon);
  const auto at = [&](std::size_t i) { return vertices[polygon[i % polygon.size()]]; };
  for (std::size_t i = 0; i < polygon.size(); ++i)
    if ((at(i + 1) - at(i)).cross(at(i + 2) - at(i + 1)).dot(up) < 0)
      return false;
  return true;
}

bool
isClosed(const Mesh& mesh)
{
  for (const auto& [edge, uses] : edgeUses(mesh))
    if (uses.size() != 2 || uses[0].ascending == uses[1].ascending)
      return false;
  return !mesh.polygons.empty();
}

void
orient(Mesh& mesh)
{
  const std::vector<std::vector<Adjacency>> adjacency = findAdjacency(mesh);
  std::vector<int> signs(mesh.polygons.size(), 0);
  for (Index start = 0; start < signs.size(); ++start) {
    if (signs[start] != 0)
      continue;
    signs[start] = 1;
    const Eigen::Vector3d apex = mesh.vertices[mesh.polygons[start][0]];
    Indices shell{start};
    bool closed = true;
    double area = 0;
    double volume = 0;
    for (std::size_t next = 0; next < shell.size(); ++next) {
      const Index p = shell[next];
      const Eigen::Vector3d vector = areaVector(mesh.vertices, mesh.polygons[p]);
      area += signs[p] * vector.norm();
      volume += signs[p] * vector.dot(mesh.vertices[mesh.polygons[p][0]] - apex);
      closed = closed && adjacency[p].size() == mesh.polygons[p].size();
      for (const Adjacency& adjacent : adjacency[p])
        if (signs[adjacent.polygon] == 0) {
          signs[adjacent.polygon] = adjacent.is_consistent ? signs[p] : -signs[p];
          shell.push_back(adjacent.polygon);
        }
    }
    for (const Index p : shell)
      if (signs[p] * (closed ? volume : area) < 0)
        std::reverse(mesh.polygons[p].begin(), mesh.polygons[p].end());
  }
}

void
removeUnusedVertices(Mesh& mesh)
{
  Indices new_index(mesh.vertices.size(), no_index);
  Vertices used;
  for (Indices& polygon : mesh.polygons)
    for (Index& vertex : polygon) {
      if (new_index[vertex] == no_index) {
        new_index[vertex] = static_cast<Index>(used.size());
        used.push_back(mesh.vertices[vertex]);
      }
      vertex = new_index[vertex];
    }
  mesh.vertices = std::move(used);
}

} // namespace vsa_pcl
