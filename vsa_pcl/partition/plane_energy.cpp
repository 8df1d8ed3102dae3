// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/smallest_eigenvalue.h>
#include <vsa_pcl/partition/plane_energy.h>

namespace vsa_pcl {

/// Returns the matrix M such that the plane through the centroid with the normal N has
/// the error N^T M N.
Eigen::Matrix3d
PlaneEnergy::costOfNormal(const Sums& sums) const
{
  const Eigen::Vector3d mean = sums.first / sums.weight;
  Eigen::Matrix3d matrix;
  for (int axis = 0; axis < 3; ++axis) {
    const int next = (axis + 1) % 3;
    matrix(axis, axis) = sums.squares[axis] - sums.first[axis] * mean[axis] +
                         normal_weight_ * sums.count;
    matrix(axis, next) = matrix(next, axis) =
        sums.products[axis] - sums.first[axis] * mean[next];
  }
  return matrix;
}

double
PlaneEnergy::error(const Sums& sums) const
{
  return sums.count > 0 ? smallestEigenvalue(costOfNormal(sums)) : 0;
}

PlaneEnergy::Fit
PlaneEnergy::fit(const Sums& sums) const
{
  if (sums.count <= 0)
    return {};
  const Eigen::Matrix3d matrix = costOfNormal(sums);
  const double error = smallestEigenvalue(matrix);
  return {{(sums.first / (sums.weight * inverse_scale_)).cast<float>(),
           eigenvector(matrix, error).cast<float>()},
          error};
}

} // namespace vsa_pcl
