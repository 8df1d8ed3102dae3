// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/primitive.h>

namespace vsa_pcl {
namespace {

Eigen::Matrix3d
axesOf(const Eigen::Vector3d& parallel, const Eigen::Vector3d& normal)
{
  Eigen::Matrix3d axes;
  axes.col(2) = normal.normalized();
  axes.col(1) = normal.cross(parallel).normalized();
  axes.col(0) = axes.col(1).cross(axes.col(2));
  return axes;
}

} // namespace

Primitive::Primitive(const Plane& plane)
: anchor(plane.centre)
, axes(axesOf(plane.normal.unitOrthogonal(), plane.normal))
{
  axes.col(2) = plane.normal;
}

Primitive::Primitive(Kind own_kind,
                     const Axis& axis,
                     const Eigen::Vector3d& outward,
                     const Arc& meridian)
: kind(own_kind)
, anchor(axis.pointAt(meridian.point.y()) + meridian.point.x() * outward)
, axes(axesOf(axis.direction().cross(outward),
              meridian.normal.x() * outward + meridian.normal.y() * axis.direction()))
, meridian_curvature(meridian.curvature)
, parallel_curvature(axes.rightCols<2>().transpose() * outward / -meridian.point.x())
{
  *this = as(kind);
}

std::array<Primitive::Lanes, 8>
Primitive::linearize(const std::array<Lanes, 3>& points) const
{
  // This is locate() and localNormal(), in a form for vector instructions.
  const auto along = [&](int axis) -> Lanes {
    return axes(0, axis) * (points[0] - anchor.x()) +
           axes(1, axis) * (points[1] - anchor.y()) +
           axes(2, axis) * (points[2] - anchor.z());
  };
  const Lanes x = along(0);
  const Lanes y = along(1);
  const Lanes z = along(2);
  const double ky = parallel_curvature.x();
  const double kz = parallel_curvature.y();
  const double k = meridian_curvature;
  const double squared = ky * ky + kz * kz;
  const Lanes w = 1 - ky * y - kz * z;
  const Lanes ratio = (w * w + squared * x * x + tiny).sqrt();
  const Lanes sag =
      x * x / (ratio + w.abs()) + (w.abs() - w) * (1 / (squared + tiny * tiny));
  const Lanes u = y - sag * ky;
  const Lanes v = z - sag * kz;
  const Lanes norm = u * u + v * v;
  Lanes distance = v;
  Lanes inverse_tube = Lanes::Ones();
  if (k != 0) {
    const Lanes tube = ((k * u).square() + (k * v + 1).square() + tiny).sqrt();
    distance = (2 * v + k * norm) / (1 + tube);
    inverse_tube = tube.inverse();
  }
  const Lanes nu = k * u * inverse_tube;
  const Lanes nv = (k * v + 1) * inverse_tube;
  const Lanes inward = (nu * ky + nv * kz) / ratio;
  const Lanes nx = -inward * x;
  const Lanes ny = nu - inward * sag * ky;
  const Lanes nz = nv - inward * sag * kz;
  return {-nz,
          ny * z - nz * y,
          nz * x - nx * z,
          nx * y - ny * x,
          (norm - distance * distance) * inverse_tube * 0.5,
          -sag * (nu + inward * u),
          -sag * (nv + inward * v),
          distance};
}

Primitive
Primitive::anchoredAt(const Eigen::Vector3d& point) const
{
  const Location at = locate(point);
  const Plane tangent = tangentPlane(point);
  const Eigen::Vector3d bend = axes.rightCols<2>() * parallel_curvature;
  const double x = at.local.x();
  const double foot_ratio =
      1 - parallel_curvature.dot(at.turned - at.distance * turnedNormal(at));
  constexpr double on_axis = 1e-6;
  if (std::min(at.radius_ratio, foot_ratio) < on_axis)
    return *this;
  Primitive other = *this;
  other.anchor = tangent.centre;
  other.axes = axesOf(at.cosine_ratio * axes.col(0) + x * bend, tangent.normal);
  other.parallel_curvature =
      other.axes.rightCols<2>().transpose() *
      (at.cosine_ratio * bend - bend.squaredNorm() * x * axes.col(0)) /
      (at.radius_ratio * foot_ratio);
  return other.as(kind);
}

Primitive
Primitive::moved(const Step& step) const
{
  Primitive other = *this;
  other.anchor += step[0] * axes.col(2);
  other.axes *= Eigen::Quaterniond(1, step[1] / 2, step[2] / 2, step[3] / 2)
                    .normalized()
                    .toRotationMatrix();
  other.meridian_curvature += step[4];
  other.parallel_curvature += step.tail<2>();
  return other;
}

Primitive
Primitive::flipped() const
{
  Primitive other = *this;
  other.axes.rightCols<2>() *= -1;
  other.meridian_curvature *= -1;
  other.parallel_curvature *= -1;
  return other;
}

Primitive
Primitive::as(Kind other_kind) const
{
  Primitive other = *this;
  other.kind = other_kind;
  if (other_kind == Kind::torus)
    return other;
  other.meridian_curvature = other_kind == Kind::sphere
                                 ? (meridian_curvature - parallel_curvature.y()) / 2
                                 : 0;
  if (other_kind == Kind::cylinder)
    other.parallel_curvature.x() = 0;
  else if (other_kind != Kind::cone)
    other.parallel_curvature = {0, -other.meridian_curvature};
  return other;
}

Primitive
Primitive::transposed() const
{
  Primitive other = *this;
  other.kind = Kind::torus;
  other.axes.col(0) = axes.col(1);
  other.axes.col(1) = -axes.col(0);
  other.meridian_curvature = -parallel_curvature.y();
  other.parallel_curvature = {0, -meridian_curvature};
  return other;
}

Axis
Primitive::axis() const
{
  const Eigen::Vector3d bend = axes.rightCols<2>() * parallel_curvature;
  return {anchor + bend / bend.squaredNorm(),
          bend.cross(axes.col(0)).normalized() * -1};
}

Arc
Primitive::meridian() const
{
  const double curvature = parallel_curvature.norm();
  return {{1 / curvature, 0},
          {-parallel_curvature.y() / curvature, axis().direction().dot(axes.col(2))},
          meridian_curvature};
}

} // namespace vsa_pcl
