// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_distance.h>

#include <Eigen/Geometry>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// Whether the inner points of two segments come nearer than `gap`.
bool
doPass(const Eigen::Vector3d& a,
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
isToOneSide(const Vertices& vertices,
            const Indices& triangle,
            const Indices& base,
            double gap)
{
  const Eigen::Vector3d normal = areaVector(vertices, base).normalized();
  Eigen::Array3d heights;
  for (int k = 0; k < 3; ++k)
    heights[k] = normal.dot(vertices[triangle[k]] - vertices[base[0]]);
  return heights.minCoeff() > gap || heights.maxCoeff() < -gap;
}

/// Whether a side of the first leaves a shared vertex within the second.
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
      if (const Eigen::Vector3d side = vertices[end] - shared;
          !is_in(second, end) &&
          std::pow(normal.dot(side), 2) < gap * gap * normal.squaredNorm() &&
          right.cross(side).dot(normal) > 0 && side.cross(left).dot(normal) > 0)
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
  bool is_above = !normal.isZero(0);
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t k = 0; k < 3; ++k) {
    const Eigen::Vector3d arm = point - vertices[triangle[k]];
    const Eigen::Vector3d side =
        vertices[triangle[(k + 1) % 3]] - vertices[triangle[k]];
    is_above = is_above && side.cross(arm).dot(normal) >= 0;
    least =
        std::min(least,
                 (arm - std::clamp(arm.dot(side) / side.squaredNorm(), 0.0, 1.0) * side)
                     .squaredNorm());
  }
  return is_above ? std::pow(normal.dot(point - vertices[triangle[0]]), 2) : least;
}

bool
doGraze(const Vertices& vertices,
        const Indices& first,
        const Indices& second,
        double gap)
{
  if (std::find_first_of(first.begin(), first.end(), second.begin(), second.end()) !=
      first.end())
    return liesOn(vertices, first, second, gap) || liesOn(vertices, second, first, gap);
  if (isToOneSide(vertices, first, second, gap) ||
      isToOneSide(vertices, second, first, gap))
    return false;
  for (std::size_t i = 0; i < 3; ++i) {
    if (std::min(squaredDistance(vertices[first[i]], vertices, second),
                 squaredDistance(vertices[second[i]], vertices, first)) < gap * gap)
      return true;
    for (std::size_t k = 0; k < 3; ++k)
      if (doPass(vertices[first[i]],
                 vertices[first[(i + 1) % 3]],
                 vertices[second[k]],
                 vertices[second[(k + 1) % 3]],
                 gap))
        return true;
  }
  return false;
}

} // namespace vsa_pcl
