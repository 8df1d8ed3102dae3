// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_distance.h>

#include <Eigen/Geometry>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// Returns whether the closest points of the segments ab and cd are interior to both,
/// and closer than `gap`.
bool
areSegmentsClose(const Eigen::Vector3d& a,
                 const Eigen::Vector3d& b,
                 const Eigen::Vector3d& c,
                 const Eigen::Vector3d& d,
                 double gap)
{
  const Eigen::Vector3d normal = (b - a).cross(d - c);
  const double s = (c - a).cross(d - c).dot(normal) / normal.squaredNorm();
  const double t = (c - a).cross(b - a).dot(normal) / normal.squaredNorm();
  return s > 0 && s < 1 && t > 0 && t < 1 &&
         (a + s * (b - a) - c - t * (d - c)).norm() < gap;
}

bool
isSeparatedByPlane(const Vertices& vertices,
                   const Indices& triangle,
                   const Indices& base,
                   double gap)
{
  const Eigen::Vector3d normal = areaVector(vertices, base).normalized();
  Eigen::Array3d distances;
  for (int k = 0; k < 3; ++k)
    distances[k] = normal.dot(vertices[triangle[k]] - vertices[base[0]]);
  return distances.minCoeff() > gap || distances.maxCoeff() < -gap;
}

/// Returns whether an edge of the first triangle starts at a shared vertex and runs
/// into the second triangle, within `gap` of its plane.
bool
liesOn(const Vertices& vertices,
       const Indices& first,
       const Indices& second,
       double gap)
{
  const auto is_in = [](const Indices& triangle, Index vertex) {
    return triangle[0] == vertex || triangle[1] == vertex || triangle[2] == vertex;
  };
  for (std::size_t k = 0; k < 3; ++k) {
    if (!is_in(first, second[k]))
      continue;
    const Eigen::Vector3d& shared = vertices[second[k]];
    const Eigen::Vector3d right = vertices[second[(k + 1) % 3]] - shared;
    const Eigen::Vector3d left = vertices[second[(k + 2) % 3]] - shared;
    const Eigen::Vector3d normal = right.cross(left);
    for (const Index end : first)
      if (const Eigen::Vector3d edge = vertices[end] - shared;
          !is_in(second, end) &&
          std::pow(normal.dot(edge), 2) < gap * gap * normal.squaredNorm() &&
          right.cross(edge).dot(normal) > 0 && edge.cross(left).dot(normal) > 0)
        return true;
  }
  return false;
}

} // namespace

double
squaredDistance(const Eigen::Vector3d& point,
                const Vertices& vertices,
                const Indices& triangle)
{
  const Eigen::Vector3d normal = areaVector(vertices, triangle).normalized();
  bool projects_inside = !normal.isZero(0);
  double min_squared = std::numeric_limits<double>::infinity();
  for (std::size_t k = 0; k < 3; ++k) {
    const Eigen::Vector3d offset = point - vertices[triangle[k]];
    const Eigen::Vector3d edge =
        vertices[triangle[(k + 1) % 3]] - vertices[triangle[k]];
    projects_inside = projects_inside && edge.cross(offset).dot(normal) >= 0;
    min_squared = std::min(
        min_squared,
        (offset - std::clamp(offset.dot(edge) / edge.squaredNorm(), 0.0, 1.0) * edge)
            .squaredNorm());
  }
  return projects_inside ? std::pow(normal.dot(point - vertices[triangle[0]]), 2)
                         : min_squared;
}

bool
doNearlyTouch(const Vertices& vertices,
              const Indices& first,
              const Indices& second,
              double gap)
{
  if (std::find_first_of(first.begin(), first.end(), second.begin(), second.end()) !=
      first.end())
    return liesOn(vertices, first, second, gap) || liesOn(vertices, second, first, gap);
  if (isSeparatedByPlane(vertices, first, second, gap) ||
      isSeparatedByPlane(vertices, second, first, gap))
    return false;
  for (std::size_t i = 0; i < 3; ++i) {
    if (std::min(squaredDistance(vertices[first[i]], vertices, second),
                 squaredDistance(vertices[second[i]], vertices, first)) < gap * gap)
      return true;
    for (std::size_t k = 0; k < 3; ++k)
      if (areSegmentsClose(vertices[first[i]],
                           vertices[first[(i + 1) % 3]],
                           vertices[second[k]],
                           vertices[second[(k + 1) % 3]],
                           gap))
        return true;
  }
  return false;
}

} // namespace vsa_pcl
