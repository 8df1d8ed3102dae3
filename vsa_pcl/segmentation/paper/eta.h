// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>

namespace vsa_pcl {

/// Equation 12. Returns the L2,1 error of about `points` points on a regular grid over
/// the square [-1, 1]^2, on the paraboloid that has these principal curvatures at its
/// apex. In the paper's notation the curvatures are 2 / a^2 and 2 / b^2.
double
paraboloidError(double first_curvature, double second_curvature, std::size_t points);

} // namespace vsa_pcl
