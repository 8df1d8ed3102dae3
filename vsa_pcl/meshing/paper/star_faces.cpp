// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangulation.h>
#include <vsa_pcl/meshing/paper/star_faces.h>

#include <Eigen/Geometry>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// The planarity threshold, in units: a few rounding errors of a float coordinate.
constexpr double flat = 1e-6;

/// Sorts the polygon's vertices by their angle around the centre. Returns whether the
/// centre lies inside the result.
bool
sortAround(const Vertices& vertices,
           const Eigen::Vector3d& centre,
           const Eigen::Vector3d& normal,
           Indices& polygon)
{
  const Eigen::Vector3d u = normal.unitOrthogonal();
  const Eigen::Vector3d v = normal.cross(u);
  const auto angle = [&](Index i) {
    return std::atan2(v.dot(vertices[i] - centre), u.dot(vertices[i] - centre));
  };
  std::stable_sort(polygon.begin(), polygon.end(), [&](Index a, Index b) {
    return angle(a) < angle(b);
  });
  double previous = angle(polygon.back()) - 2 * EIGEN_PI;
  for (const Index i : polygon) {
    if (angle(i) - previous >= EIGEN_PI)
      return false;
    previous = angle(i);
  }
  return true;
}

/// At the border of a scan, all of a region's corners may lie to one side of its
/// centre. They are then sorted around their own centroid, which still gives a
/// simple polygon.
void
sortCorners(const Vertices& vertices, const Plane& proxy, Indices& polygon)
{
  if (sortAround(vertices, proxy.centre, proxy.normal, polygon))
    return;
  Eigen::Vector3d mean = Eigen::Vector3d::Zero();
  for (const Index i : polygon)
    mean += vertices[i] / polygon.size();
  sortAround(vertices, mean, proxy.normal, polygon);
}

} // namespace

Mesh
makeStarFaces(const std::vector<Corner>& corners,
              const std::vector<Plane>& proxies,
              double unit)
{
  Mesh mesh;
  std::vector<Indices> faces(proxies.size());
  for (const Corner& corner : corners) {
    for (const Label region : corner.regions)
      faces[region].push_back(static_cast<Index>(mesh.vertices.size()));
    mesh.vertices.push_back(corner.vertex);
  }

  for (std::size_t region = 0; region < faces.size(); ++region) {
    Indices& face = faces[region];
    if (face.size() < 3)
      continue;
    sortCorners(mesh.vertices, proxies[region], face);
    for (const Indices& polygon :
         nonPlanarity(mesh.vertices, face) > flat * unit
             ? triangulate(mesh.vertices, face, proxies[region].normal)
             : std::vector<Indices>{face}) {
      const double length =
          (mesh.vertices[polygon[1]] - mesh.vertices[polygon[0]]).norm();
      if (areaVector(mesh.vertices, polygon).norm() > flat * unit * length) {
        mesh.polygons.push_back(polygon);
        mesh.regions.push_back(static_cast<Label>(region));
      }
    }
  }
  removeUnusedVertices(mesh);
  return mesh;
}

} // namespace vsa_pcl
