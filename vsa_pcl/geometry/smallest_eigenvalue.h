// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <Eigen/Geometry>

#include <algorithm>

// The smallest eigenvalue of a 3x3 matrix and its eigenvector, for inner loops. Eigen's
// closed-form solver finds all three, takes several times as long, and loses the
// precision of the smallest on long, narrow strips of points.

namespace vsa_pcl {

/// Returns the smallest eigenvalue of a symmetric positive semidefinite matrix.
/// Halley's method on the characteristic polynomial rises from zero to the first root
/// and never overshoots it. At a double root, each step only divides the error by 3.
/// For points that lie near a plane, one step gives several digits.
template <int MaxSteps = 24>
double
smallestEigenvalue(const Eigen::Matrix3d& m)
{
  constexpr double precision = 1e-7;

  const double minor_x = m(1, 1) * m(2, 2) - m(1, 2) * m(1, 2);
  const double trace = m.trace();
  const double minors =
      minor_x + m(0, 0) * (m(1, 1) + m(2, 2)) - m(0, 1) * m(0, 1) - m(0, 2) * m(0, 2);
  const double determinant = m(0, 0) * minor_x +
                             m(0, 1) * (2 * m(1, 2) * m(0, 2) - m(0, 1) * m(2, 2)) -
                             m(0, 2) * m(0, 2) * m(1, 1);
  double root = 0;
  for (int i = 0; i < MaxSteps; ++i) {
    const double value = determinant - root * (minors - root * (trace - root));
    const double descent = minors - root * (2 * trace - 3 * root);
    const double divisor = descent * descent - value * (trace - 3 * root);
    if (!(value > 0 && descent > 0 && divisor > 0))
      break;
    const double step = value * descent / divisor;
    root += step;
    if (step <= precision * root)
      break;
  }
  return root;
}

/// Returns a unit eigenvector of a symmetric matrix for one of its eigenvalues.
inline Eigen::Vector3d
eigenvector(Eigen::Matrix3d m, double eigenvalue)
{
  // With the columns scaled to at most 1, a smaller cross product is rounding error.
  constexpr double negligible = 1e-14;

  m.diagonal().array() -= eigenvalue;
  Eigen::Index longest = 0;
  const double largest = m.diagonal().cwiseAbs().maxCoeff(&longest);
  if (!(largest > 0))
    return Eigen::Vector3d::UnitZ();
  m *= 1 / largest;
  const Eigen::Vector3d a = m.col(longest).cross(m.col((longest + 1) % 3));
  const Eigen::Vector3d b = m.col(longest).cross(m.col((longest + 2) % 3));
  const Eigen::Vector3d& best = a.squaredNorm() > b.squaredNorm() ? a : b;
  const double length = best.norm();
  return length > negligible ? Eigen::Vector3d(best / length)
                             : m.col(longest).unitOrthogonal();
}

} // namespace vsa_pcl
