// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>

#include <Eigen/Eigenvalues>

namespace vsa_pcl {

PrincipalAxes
Moments::principalAxes() const
{
  return vsa_pcl::principalAxes(covariance());
}

bool
Moments::spansPlane() const
{
  // Rounding to float spreads collinear points to about this width, relative to the
  // length of their line.
  constexpr double line_width = 1e-5;
  if (!(weight >= 3))
    return false;
  const Eigen::Vector3d variances = principalAxes().variances;
  return variances[1] > line_width * line_width * variances[2];
}

Moments
Moments::about(const Eigen::Vector3d& origin, double unit) const
{
  const Eigen::Vector3d moved = first - weight * origin;
  return {weight,
          moved / unit,
          (second - origin * first.transpose() - moved * origin.transpose()) /
              (unit * unit)};
}

PrincipalAxes
principalAxes(const Eigen::Matrix3d& covariance)
{
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(covariance);
  return {solver.eigenvalues().cwiseMax(0), solver.eigenvectors()};
}

} // namespace vsa_pcl
