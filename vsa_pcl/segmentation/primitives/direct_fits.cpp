// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/segmentation/primitives/direct_fits.h>

namespace vsa_pcl::primitives {
namespace {

/// The centre of the circle or sphere that minimises the algebraic distance. The points
/// must be centred.
template <typename Vector>
Vector
algebraicCentre(const std::vector<Vector>& points)
{
  using Matrix =
      Eigen::Matrix<double, Vector::SizeAtCompileTime, Vector::SizeAtCompileTime>;
  Matrix scatter = Matrix::Zero();
  Vector right = Vector::Zero();
  for (const Vector& point : points) {
    scatter += point * point.transpose();
    right += point * point.squaredNorm() / 2;
  }
  return scatter.inverse() * right;
}

} // namespace

Arc
lineThrough(const Eigen::Vector2d& a, const Eigen::Vector2d& b)
{
  return {a, (b - a).unitOrthogonal(), 0};
}

Arc
circleThrough(const Eigen::Vector2d& a,
              const Eigen::Vector2d& b,
              const Eigen::Vector2d& c)
{
  // An inversion about `a` turns the circle into a line.
  const Eigen::Vector2d first = (b - a) / (b - a).squaredNorm();
  const Eigen::Vector2d normal =
      ((c - a) / (c - a).squaredNorm() - first).unitOrthogonal();
  return {a, normal, -2 * normal.dot(first)};
}

Eigen::Vector2d
centreOfCircle(const Points2& points)
{
  return algebraicCentre(points);
}

Primitive
sphereThrough(std::vector<Eigen::Vector3d> points)
{
  Eigen::Vector3d mean = Eigen::Vector3d::Zero();
  for (const Eigen::Vector3d& point : points)
    mean += point / points.size();
  for (Eigen::Vector3d& point : points)
    point -= mean;
  const Eigen::Vector3d centre = algebraicCentre(points);
  double radius = 0;
  for (const Eigen::Vector3d& point : points)
    radius += (point - centre).norm() / points.size();
  const Eigen::Vector3d outward = (points[0] - centre).normalized();
  return {Kind::sphere,
          {mean + centre, outward.unitOrthogonal()},
          outward,
          {{radius, 0}, {1, 0}, 1 / radius}};
}

Primitive
planeThrough(const std::vector<Eigen::Vector3d>& points)
{
  Moments sums;
  for (const Eigen::Vector3d& point : points)
    sums.add(point - points[0]);
  return Primitive(Plane{points[0] + sums.centroid(), sums.plane().normal});
}

} // namespace vsa_pcl::primitives
