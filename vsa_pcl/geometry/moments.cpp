// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>

#include <Eigen/Eigenvalues>

namespace vsa_pcl {

PrincipalAxes
Moments::principalAxes() const
{
  return vsa_pcl::principalAxes(covariance());
}

PrincipalAxes
principalAxes(const Eigen::Matrix3d& covariance)
{
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(covariance);
  return {solver.eigenvalues().cwiseMax(0), solver.eigenvectors()};
}

} // namespace vsa_pcl
