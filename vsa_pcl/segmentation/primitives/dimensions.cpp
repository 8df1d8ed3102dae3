// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/angles.h>
#include <vsa_pcl/geometry/plane_basis.h>
#include <vsa_pcl/segmentation/primitives/dimensions.h>

namespace vsa_pcl::primitives {
namespace {

/// The centre of a cylinder or a cone is the point of its axis that is nearest to
/// `middle`. Other axes than a cone's point to the side of `forward`.
Dimensions
dimensionsOf(const Primitive& surface,
             const Eigen::Vector3d& middle,
             const Eigen::Vector3d& forward)
{
  if (surface.kind == Kind::sphere)
    return {surface.anchor - surface.axes.col(2) / surface.meridian_curvature,
            Eigen::Vector3d::Zero(),
            1 / std::abs(surface.meridian_curvature)};
  const Axis axis = surface.axis();
  const Arc meridian = surface.meridian();
  Dimensions own{axis.projection(middle), axis.direction()};
  if (surface.kind == Kind::torus) {
    own.centre = axis.pointAt(meridian.centre().y());
    own.radius = meridian.centre().x();
    own.minor_radius = 1 / std::abs(meridian.curvature);
  }
  const double taper = -meridian.normal.y() / meridian.normal.x();
  if (surface.kind != Kind::torus)
    own.radius =
        meridian.point.x() + taper * axis.direction().dot(middle - axis.origin());
  if (surface.kind == Kind::cone)
    own.half_angle = std::atan(std::abs(taper)) / CurvedShape::degree;
  if ((surface.kind == Kind::cone ? taper : own.axis.dot(forward)) < 0)
    own.axis = -own.axis;
  return own;
}

/// The covariance of a fit's parameters if the errors are independent, and the factor
/// by which it grows if each run of samples may share its errors, as a depth camera's
/// pixels do. That is the mean ratio of the cluster-robust sandwich, which is too noisy
/// by itself.
std::pair<StepMatrix, double>
estimateCovariance(const Primitive& surface, const Samples& samples)
{
  constexpr std::size_t most_runs = 32;
  constexpr double no_reach = 1e9;
  const std::size_t runs = std::min(most_runs, samples.size());
  StepMatrix normal = StepMatrix::Zero();
  std::vector<Primitive::Step> gradients;
  double squares = 0;
  for (std::size_t run = 0; run < runs; ++run) {
    const std::size_t first = run * samples.size() / runs;
    const NormalEquations own(
        surface, &samples[first], (run + 1) * samples.size() / runs - first, no_reach);
    normal += own.matrix;
    gradients.emplace_back(
        freedomsOf(surface.kind).transpose().lazyProduct(own.gradient));
    squares += own.squares;
  }
  const StepMatrix inverse = invertFor(surface.kind, normal);
  const double size = parameterCount(surface.kind);
  const double variance = squares / std::max(1.0, samples.size() - size);
  double scatter = 0;
  for (const Primitive::Step& gradient : gradients)
    scatter += gradient.dot(inverse.lazyProduct(gradient));
  const double ratio = scatter * runs / std::max(1.0, runs - size) / (size * variance);
  return {variance * inverse, ratio > 1 ? ratio : 1};
}

/// Sets the length and the arc, and returns the point in the middle of the length.
Eigen::Vector3d
measureExtent(CurvedShape& shape, const Samples& samples)
{
  const Axis axis = shape.surface.axis();
  const PlaneBasis across(axis.origin(), axis.direction());
  Eigen::AlignedBox1d range;
  std::vector<double> angles;
  for (const Sample& sample : samples) {
    const Eigen::Vector3d point = shape.surface.tangentPlane(sample.point).centre;
    range.extend(Eigen::Matrix<double, 1, 1>(across.signedDistance(point)));
    angles.push_back(angleOf(across.flatten(point)));
  }
  shape.length = range.volume();
  shape.arc = findAngleRange(std::move(angles)).size / CurvedShape::degree;
  return axis.pointAt(range.center()[0]);
}

} // namespace

CurvedShape
measureShape(const Primitive& surface, const Samples& samples)
{
  CurvedShape shape;
  shape.surface = surface;
  const Eigen::Vector3d middle =
      shape.hasAxis() ? measureExtent(shape, samples) : surface.anchor;
  // An axis has no sign, so its largest coordinate is made positive.
  Eigen::Index largest = 0;
  surface.axis().direction().cwiseAbs().maxCoeff(&largest);
  const Eigen::Vector3d forward = Eigen::Vector3d::Unit(largest);
  static_cast<Dimensions&>(shape) = dimensionsOf(surface, middle, forward);

  const StepMatrix freedoms = freedomsOf(surface.kind);
  // The derivatives are central differences, over a step that moves the far end by a
  // millionth of the size.
  const double size = std::sqrt(sumsOf(samples).covariance().trace());
  const double bend = std::min(1 / size, surface.parallel_curvature.norm());
  Primitive::Step units;
  units << size, 1, 1, 1, std::abs(surface.meridian_curvature), bend, bend;
  Eigen::Matrix<double, 9, 7> derivatives = Eigen::Matrix<double, 9, 7>::Zero();
  for (int n = 0; n < parameterCount(surface.kind); ++n) {
    const double step = 1e-6 * freedoms.col(n).cwiseAbs().dot(units);
    const auto at = [&](double side) {
      Dimensions own =
          dimensionsOf(surface.moved(side * step * freedoms.col(n)), middle, forward);
      if (own.axis.dot(shape.axis) < 0) { // A cone's taper has passed through zero
        own.axis = -own.axis;
        own.half_angle = -own.half_angle;
      }
      return own.toVector();
    };
    derivatives.col(n) = (at(1) - at(-1)) / (2 * step);
  }
  const auto [covariance, redundancy] = estimateCovariance(surface, samples);
  shape.redundancy = redundancy;
  shape.covariance =
      redundancy *
      derivatives.lazyProduct(covariance).eval().lazyProduct(derivatives.transpose());
  return shape;
}

Primitive
surfaceOf(const CurvedShape& shape)
{
  const Primitive& old = shape.surface;
  const Axis axis(shape.centre, shape.hasAxis() ? shape.axis : old.axes.col(1));
  const Eigen::Vector3d arm = old.anchor - axis.projection(old.anchor);
  const Eigen::Vector2d anchor(arm.norm(),
                               axis.direction().dot(old.anchor - shape.centre));
  const double side = shape.isConcave() ? -1 : 1;
  Arc meridian{};
  if (shape.kind() == Kind::cylinder || shape.kind() == Kind::cone) {
    const double angle = shape.half_angle * CurvedShape::degree;
    const Eigen::Vector2d normal(std::cos(angle), -std::sin(angle));
    meridian = {anchor - normal.dot(anchor - Eigen::Vector2d(shape.radius, 0)) * normal,
                side * normal};
  }
  else {
    const bool is_torus = shape.kind() == Kind::torus;
    const Eigen::Vector2d centre(is_torus ? shape.radius : 0, 0);
    const double radius = is_torus ? shape.minor_radius : shape.radius;
    const Eigen::Vector2d normal = (anchor - centre).normalized();
    meridian = {centre + radius * normal, side * normal, side / radius};
  }
  return {shape.kind(), axis, arm.normalized(), meridian};
}

} // namespace vsa_pcl::primitives
