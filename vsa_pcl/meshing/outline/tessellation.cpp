// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/tessellation.h>

namespace vsa_pcl {
namespace {

/// The number of equal sides for an arc. The corners of a polygon with the area of its
/// circle lie r a^2 / 12 outside it, where a is the angle of a side.
int
countSides(double arc, double radius, double deviation)
{
  // A small bore still looks round, as long as its sides are wider than the tolerance.
  constexpr double round = full_turn / 12;
  constexpr double widest = full_turn / 6;
  constexpr double least_width = 3; // In deviations
  constexpr double narrowest = full_turn / 720;
  constexpr double slack = 0.1; // A quarter turn does not get a side more by its noise
  const double side =
      std::clamp(std::sqrt(12 * deviation / radius),
                 narrowest,
                 std::clamp(least_width * deviation / radius, round, widest));
  return std::max(1, static_cast<int>(std::ceil(arc / side - slack)));
}

/// The circumradius of a regular polygon with the area of the unit circle.
double
equalAreaRadius(double side)
{
  return side > 0 ? std::sqrt(side / std::sin(side)) : 1;
}

} // namespace

Tessellation::Tessellation(const Primitive& surface,
                           const std::vector<Eigen::Vector3d>& points,
                           double deviation,
                           const Eigen::Vector3d& pole)
: surface_(surface)
, deviation_(deviation)
{
  if (const double curvature = surface.meridian_curvature;
      surface.kind == Kind::sphere) {
    across_ = {surface.anchor - surface.axes.col(2) / curvature, pole};
    meridian_ = {
        {1 / std::abs(curvature), 0}, {std::copysign(1, curvature), 0}, curvature};
  }
  else {
    across_ = {surface.axis().origin(), surface.axis().direction()};
    meridian_ = surface.meridian();
  }
  std::vector<double> azimuths;
  std::vector<double> parameters;
  for (const Eigen::Vector3d& point : points) {
    azimuths.push_back(angleOf(across_.flatten(point)));
    const Eigen::Vector2d own = meridianPoint(point);
    parameters.push_back(parameterOf(own));
    radius_ = std::max(radius_, own.x());
  }
  azimuths_ = findAngleRange(std::move(azimuths));
  const auto [least, most] = std::minmax_element(parameters.begin(), parameters.end());
  parameters_ = {*least, *most - *least};
  // About a tube that is hardly wider than the noise, a few points lie at any angle.
  constexpr double thin_tube = 8; // In deviations
  constexpr double outliers = 0.08;
  if (surface.kind == Kind::torus)
    parameters_ = findAngleRange(
        std::move(parameters),
        std::abs(meridian_.curvature) * thin_tube * deviation > 1 ? outliers : 0);
  // The two directions share the deviation.
  if (meridian_.curvature != 0) {
    deviation /= 2;
    bands_ = countSides(parameters_.size, 1 / std::abs(meridian_.curvature), deviation);
  }
  sectors_ = countSides(azimuths_.size, radius_, deviation);
}

bool
Tessellation::isCoaxial(const Tessellation& other) const
{
  const Axis axis(other.across_.centre, other.across_.normal);
  const Eigen::Vector2d end = meridianVertex(0);
  const double tilt = across_.normal.cross(other.across_.normal).norm();
  return azimuths_.size == full_turn && other.azimuths_.size == full_turn &&
         axis.distance(across_.centre + end.y() * across_.normal) + tilt * end.x() <
             2 * std::max(deviation_, other.deviation_);
}

void
Tessellation::adoptSectors(const Tessellation& other)
{
  azimuths_.start = angleOf(across_.flatten(across_.centre + other.spokeAt(0)));
  sectors_ = other.sectors_;
}

bool
Tessellation::adoptBands(const Tessellation& bend)
{
  if (surface_.kind != Kind::cylinder || azimuths_.size < full_turn ||
      bend.parameters_.size < full_turn || bend.surface_.kind != Kind::torus ||
      std::abs(meridian_.point.x() - 1 / std::abs(bend.meridian_.curvature)) >
          2 * deviation_)
    return false;
  // They meet where the pipe's axis is nearest to the bend's.
  const Eigen::Vector3d outward =
      (Axis(across_.centre, across_.normal).projection(bend.across_.centre) -
       bend.across_.centre)
          .normalized();
  const double angle = bend.parameters_.start;
  azimuths_.start = angleOf(across_.flatten(across_.centre + std::cos(angle) * outward +
                                            std::sin(angle) * bend.across_.normal));
  sectors_ = bend.bands_;
  return true;
}

Eigen::Vector3d
Tessellation::spokeAt(double sector) const
{
  const double angle = azimuths_.start + sector * azimuths_.size / sectors_;
  return std::cos(angle) * across_.u + std::sin(angle) * across_.v;
}

Eigen::Vector2d
Tessellation::meridianPoint(const Eigen::Vector3d& point) const
{
  return {across_.flatten(point).norm(), across_.signedDistance(point)};
}

double
Tessellation::parameterOf(const Eigen::Vector2d& point) const
{
  return meridian_.curvature != 0 ? angleOf(point - meridian_.centre())
                                  : cross(meridian_.normal, point - meridian_.point);
}

Eigen::Vector2d
Tessellation::meridianVertex(double band) const
{
  const double side = parameters_.size / bands_;
  const double parameter = parameters_.start + band * side;
  if (meridian_.curvature == 0)
    return meridian_.point +
           parameter * Eigen::Vector2d(-meridian_.normal.y(), meridian_.normal.x());
  return meridian_.centre() +
         equalAreaRadius(side) / std::abs(meridian_.curvature) *
             Eigen::Vector2d(std::cos(parameter), std::sin(parameter));
}

Eigen::Vector2d
Tessellation::locate(const Eigen::Vector3d& point) const
{
  const double parameter = parameterOf(meridianPoint(point));
  return {azimuths_.offsetOf(angleOf(across_.flatten(point))) / azimuths_.size *
              sectors_,
          (meridian_.curvature != 0 ? parameters_.offsetOf(parameter)
                                    : parameter - parameters_.start) /
              parameters_.size * bands_};
}

Eigen::Vector2d
Tessellation::stepBetween(const Eigen::Vector2d& from, const Eigen::Vector2d& to) const
{
  const Eigen::Vector2d step = to - from;
  return {std::remainder(step.x(), sectors_ * full_turn / azimuths_.size),
          meridian_.curvature == 0
              ? step.y()
              : std::remainder(step.y(), bands_ * full_turn / parameters_.size)};
}

Eigen::Vector2d
Tessellation::unitsAt(double band) const
{
  return {std::abs(meridianVertex(band).x()) * azimuths_.size / sectors_,
          (meridianVertex(1) - meridianVertex(0)).norm()};
}

Eigen::Vector3d
Tessellation::pointAt(const Eigen::Vector2d& position) const
{
  const Eigen::Vector2d cell = position.array().floor();
  const Eigen::Vector2d share = position - cell;
  const Eigen::Vector2d own = (1 - share.y()) * meridianVertex(cell.y()) +
                              share.y() * meridianVertex(cell.y() + 1);
  return across_.centre + own.y() * across_.normal +
         equalAreaRadius(azimuths_.size / sectors_) * own.x() *
             ((1 - share.x()) * spokeAt(cell.x()) + share.x() * spokeAt(cell.x() + 1));
}

PlaneBasis
Tessellation::planeAt(const Eigen::Vector2d& position) const
{
  const Eigen::Vector2d middle = position.array().floor() + 0.5;
  const Eigen::Vector3d centre = pointAt(middle);
  const Eigen::Vector3d normal =
      (pointAt(middle + Eigen::Vector2d(0.25, 0)) - centre)
          .cross(pointAt(middle + Eigen::Vector2d(0, 0.25)) - centre)
          .normalized();
  return {centre, normal.dot(surface_.normalAt(centre)) < 0 ? -normal : normal};
}

} // namespace vsa_pcl
