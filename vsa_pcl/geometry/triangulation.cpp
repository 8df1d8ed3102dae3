// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangulation.h>

#include <Eigen/Geometry>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// Returns twice the signed area of the triangle projected along `up`, times the length
/// of `up`.
double
twiceSignedArea(const Eigen::Vector3d& a,
                const Eigen::Vector3d& b,
                const Eigen::Vector3d& c,
                const Eigen::Vector3d& up)
{
  return (b - a).cross(c - a).dot(up);
}

Indices
earAt(const Indices& polygon, std::size_t tip)
{
  const std::size_t size = polygon.size();
  return {polygon[(tip + size - 1) % size], polygon[tip], polygon[(tip + 1) % size]};
}

/// Rates an ear, higher the closer it is to equilateral. The result is not positive if
/// the ear is reflex or contains another vertex.
double
quality(const Vertices& vertices,
        const Indices& polygon,
        const Indices& ear,
        const Eigen::Vector3d& up)
{
  const Eigen::Vector3d& a = vertices[ear[0]];
  const Eigen::Vector3d& b = vertices[ear[1]];
  const Eigen::Vector3d& c = vertices[ear[2]];
  const double area = twiceSignedArea(a, b, c, up);
  if (area <= 0)
    return -1;
  // A vertex on the diagonal, within rounding error, would leave a degenerate triangle.
  const double margin = -1e-9 * area;
  for (const Index other : polygon) {
    const Eigen::Vector3d& p = vertices[other];
    if (std::find(ear.begin(), ear.end(), other) == ear.end() &&
        std::min({twiceSignedArea(a, b, p, up),
                  twiceSignedArea(b, c, p, up),
                  twiceSignedArea(c, a, p, up)}) >= margin)
      return 0;
  }
  return area / ((b - a).squaredNorm() + (c - b).squaredNorm() + (a - c).squaredNorm());
}

} // namespace

std::vector<Indices>
triangulate(const Vertices& vertices, Indices polygon, const Eigen::Vector3d& normal)
{
  const Eigen::Vector3d up =
      areaVector(vertices, polygon).dot(normal) < 0 ? Eigen::Vector3d(-normal) : normal;
  const auto rate = [&](std::size_t tip) {
    return quality(vertices, polygon, earAt(polygon, tip), up);
  };
  std::vector<double> qualities(polygon.size());
  for (std::size_t tip = 0; tip < polygon.size(); ++tip)
    qualities[tip] = rate(tip);

  std::vector<Indices> triangles;
  while (polygon.size() > 3) {
    const auto best =
        std::max_element(qualities.begin(), qualities.end()) - qualities.begin();
    triangles.push_back(earAt(polygon, best));
    polygon.erase(polygon.begin() + best);
    qualities.erase(qualities.begin() + best);
    for (const std::size_t neighbour :
         {best + polygon.size() - 1, best + polygon.size()})
      qualities[neighbour % polygon.size()] = rate(neighbour % polygon.size());
  }
  triangles.push_back(polygon);
  return triangles;
}

Mesh
triangulate(const Mesh& mesh)
{
  Mesh triangles{mesh.vertices, {}, {}};
  for (std::size_t p = 0; p < mesh.polygons.size(); ++p) {
    const Indices& polygon = mesh.polygons[p];
    for (Indices& triangle :
         triangulate(mesh.vertices, polygon, areaVector(mesh.vertices, polygon)))
      triangles.polygons.push_back(std::move(triangle));
    triangles.regions.resize(triangles.polygons.size(), mesh.regions[p]);
  }
  return triangles;
}

} // namespace vsa_pcl
