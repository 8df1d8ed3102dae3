// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangulation.h>

#include <Eigen/Geometry>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// Twice the area of the triangle, seen along `up`.
double
turn(const Eigen::Vector3d& a,
     const Eigen::Vector3d& b,
     const Eigen::Vector3d& c,
     const Eigen::Vector3d& up)
{
  return (b - a).cross(c - a).dot(up);
}

Indices
earAt(const Indices& polygon, std::size_t corner)
{
  const std::size_t size = polygon.size();
  return {polygon[(corner + size - 1) % size],
          polygon[corner],
          polygon[(corner + 1) % size]};
}

/// Higher for rounder triangles, and not positive if cutting it off would be wrong.
double
quality(const Vertices& vertices,
        const Indices& polygon,
        const Indices& ear,
        const Eigen::Vector3d& up)
{
  const Eigen::Vector3d& a = vertices[ear[0]];
  const Eigen::Vector3d& b = vertices[ear[1]];
  const Eigen::Vector3d& c = vertices[ear[2]];
  const double area = turn(a, b, c, up);
  if (area <= 0)
    return -1;
  // A vertex on the cut, to within rounding, would leave a triangle with no area.
  const double margin = -1e-9 * area;
  for (const Index other : polygon) {
    const Eigen::Vector3d& p = vertices[other];
    if (std::find(ear.begin(), ear.end(), other) == ear.end() &&
        std::min({turn(a, b, p, up), turn(b, c, p, up), turn(c, a, p, up)}) >= margin)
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
  const auto rate = [&](std::size_t corner) {
    return quality(vertices, polygon, earAt(polygon, corner), up);
  };
  std::vector<double> qualities(polygon.size());
  for (std::size_t corner = 0; corner < polygon.size(); ++corner)
    qualities[corner] = rate(corner);

  std::vector<Indices> triangles;
  while (polygon.size() > 3) {
    const auto best =
        std::max_element(qualities.begin(), qualities.end()) - qualities.begin();
    triangles.push_back(earAt(polygon, best));
    polygon.erase(polygon.begin() + best);
    qualities.erase(qualities.begin() + best);
    for (const std::size_t beside : {best + polygon.size() - 1, best + polygon.size()})
      qualities[beside % polygon.size()] = rate(beside % polygon.size());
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
