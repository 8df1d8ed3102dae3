// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/primitives/quadric.h>

#include <Eigen/Cholesky>

namespace vsa_pcl::primitives {
namespace {

Eigen::Matrix<double, 6, 1>
termsOf(const Eigen::Vector3d& p)
{
  Eigen::Matrix<double, 6, 1> terms;
  terms << 1, p[1], p[2], p[1] * p[1] / 2, p[1] * p[2], p[2] * p[2] / 2;
  return terms;
}

} // namespace

Quadric::Quadric(const Samples& samples)
{
  constexpr double damping = 1e-12; // For samples on one or two lines
  const Moments sums = sumsOf(samples);
  centroid_ = sums.centroid();
  axes_ = sums.principalAxes().directions;
  if (!sums.spansPlane())
    return;
  unit_ = std::sqrt(sums.covariance().trace());
  Eigen::Matrix<double, 6, 6> matrix = Eigen::Matrix<double, 6, 6>::Zero();
  Terms right = Terms::Zero();
  for (const Sample& sample : samples) {
    const Eigen::Vector3d local = localOf(sample.point);
    const Terms terms = termsOf(local);
    matrix.noalias() += terms * terms.transpose();
    right += terms * local[0];
  }
  matrix.diagonal().array() += damping * sums.weight;
  coefficients_ = matrix.llt().solve(right);
}

double
Quadric::signedDistance(const Eigen::Vector3d& point) const
{
  const Eigen::Vector3d local = localOf(point);
  return unit_ * (local[0] - coefficients_.dot(termsOf(local)));
}

Primitive
Quadric::osculatingTorus() const
{
  const Terms& c = coefficients_;
  const double angle = std::atan2(2 * c[4], c[3] - c[5]) / 2;
  const double mean = (c[3] + c[5]) / (2 * unit_);
  const double half_difference = std::hypot((c[3] - c[5]) / 2, c[4]) / unit_;
  const Eigen::Vector3d normal =
      (axes_ * Eigen::Vector3d(1, -c[1], -c[2])).normalized();
  const Eigen::Vector3d meridian =
      normal.cross(axes_ * Eigen::Vector3d(0, std::cos(angle), std::sin(angle)))
          .normalized();
  Primitive torus;
  torus.kind = Kind::torus;
  torus.anchor = centroid_ + unit_ * c[0] * axes_.col(0);
  torus.axes << meridian.cross(normal), meridian, normal;
  torus.parallel_curvature = {0, mean + half_difference};
  torus.meridian_curvature = half_difference - mean;
  return mean < 0 ? torus.transposed() : torus;
}

} // namespace vsa_pcl::primitives
