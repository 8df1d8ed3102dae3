// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/paper/eta.h>

#include <cmath>

namespace vsa_pcl {

double
paraboloidError(double first_curvature, double second_curvature, std::size_t points)
{
  const int nu = static_cast<int>(std::ceil((std::sqrt(points) - 1) / 2));
  double error = 0;
  for (int j = -nu; nu > 0 && j <= nu; ++j)
    for (int l = -nu; l <= nu; ++l) {
      const double slope_u = first_curvature * j / nu;
      const double slope_v = second_curvature * l / nu;
      error += 2 - 2 / std::sqrt(slope_u * slope_u + slope_v * slope_v + 1);
    }
  return error;
}

} // namespace vsa_pcl
