// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/angles.h>
#include <vsa_pcl/geometry/plane_basis.h>
#include <vsa_pcl/segmentation/primitives/dimensions.h>

#include <Eigen/Cholesky>

namespace vsa_pcl::primitives {
namespace {

using ParameterMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, 7, 7>;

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

/// Two estimates of the covariance of a fit's parameters. The first takes the errors as
/// independent. The second, the cluster-robust sandwich, lets each run of samples share
/// its errors, as a depth camera's pixels do.
std::array<ParameterMatrix, 2>
estimateCovariances(const Primitive& surface,
                    const Samples& samples,
                    const Freedoms& freedoms)
{
  constexpr std::size_t most_runs = 32;
  constexpr double no_reach = 1e9;
  const Eigen::Index size = freedoms.cols();
  const std::size_t runs = std::min(most_runs, samples.size());
  Eigen::Matrix<double, 7, 7> normal = Eigen::Matrix<double, 7, 7>::Zero();
  Eigen::Matrix<double, 7, 7> scatter = normal;
  double squares = 0;
  for (std::size_t run = 0; run < runs; ++run) {
    const std::size_t first = run * samples.size() / runs;
    const NormalEquations own(
        surface, &samples[first], (run + 1) * samples.size() / runs - first, no_reach);
    normal += own.matrix;
    scatter.noalias() += own.gradient * own.gradient.transpose();
    squares += own.squares;
  }
  const ParameterMatrix inverse =
      ParameterMatrix(freedoms.transpose() * normal * freedoms)
          .ldlt()
          .solve(ParameterMatrix::Identity(size, size));
  const auto spare = [&](double count) { return std::max(1.0, count - size); };
  return {inverse * (squares / spare(samples.size())),
          inverse * ParameterMatrix(freedoms.transpose() * scatter * freedoms) *
              inverse * (runs / spare(runs))};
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

  const Freedoms freedoms = freedomsOf(surface.kind);
  const std::array<ParameterMatrix, 2> covariances =
      estimateCovariances(surface, samples, freedoms);
  // The derivatives are central differences, over a step that moves the far end by a
  // millionth of the size.
  const double size = std::sqrt(sumsOf(samples).covariance().trace());
  const double bend = std::min(1 / size, surface.parallel_curvature.norm());
  Primitive::Step units;
  units << size, 1, 1, 1, std::abs(surface.meridian_curvature), bend, bend;
  Eigen::Matrix<double, 9, Eigen::Dynamic, 0, 9, 7> derivatives(9, freedoms.cols());
  for (Eigen::Index n = 0; n < freedoms.cols(); ++n) {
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
  shape.covariance = derivatives * covariances[0] * derivatives.transpose();
  // The sandwich is itself noisy, so it only scales the first estimate.
  const double shared =
      covariances[0].ldlt().solve(covariances[1]).trace() / freedoms.cols();
  shape.redundancy = shared > 1 ? shared : 1;
  shape.covariance *= shape.redundancy;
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
