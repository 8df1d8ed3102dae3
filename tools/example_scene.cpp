// SPDX-License-Identifier: BSD-3-Clause
// Prints a noisy scan of three simple buildings as x y z text, to try the tools on.
#include <Eigen/Geometry>

#include <cstdio>
#include <random>
#include <vector>

namespace {

constexpr double points_per_square_metre = 80;
constexpr double noise = 0.01;

using Polygon = std::vector<Eigen::Vector3d>;

Polygon
rectangle(double x, double y, double half_width, double half_depth, double height)
{
  return {{x - half_width, y - half_depth, height},
          {x + half_width, y - half_depth, height},
          {x + half_width, y + half_depth, height},
          {x - half_width, y + half_depth, height}};
}

Polygon
hexagon(double x, double y, double radius, double height)
{
  Polygon corners;
  for (int i = 0; i < 6; ++i)
    corners.emplace_back(x + radius * std::cos(i * EIGEN_PI / 3),
                         y + radius * std::sin(i * EIGEN_PI / 3),
                         height);
  return corners;
}

void
scan(const Polygon& convex, std::mt19937& random)
{
  std::uniform_real_distribution<double> uniform;
  std::normal_distribution<double> error(0, noise);
  for (std::size_t i = 2; i < convex.size(); ++i) {
    const Eigen::Vector3d u = convex[i - 1] - convex[0];
    const Eigen::Vector3d v = convex[i] - convex[0];
    // Half of the parallelogram's points fall in the triangle.
    for (int n = 0; n < points_per_square_metre * u.cross(v).norm(); ++n) {
      const double a = uniform(random);
      const double b = uniform(random);
      const Eigen::Vector3d p =
          convex[0] + a * u + b * v + error(random) * u.cross(v).normalized();
      if (a + b <= 1)
        std::printf("%.4f %.4f %.4f\n", p.x(), p.y(), p.z());
    }
  }
}

/// A solid through a stack of outlines with the same number of corners.
void
scanBuilding(const std::vector<Polygon>& storeys, std::mt19937& random)
{
  scan(storeys.front(), random);
  scan(storeys.back(), random);
  for (std::size_t s = 1; s < storeys.size(); ++s)
    for (std::size_t i = 0; i < storeys[s].size(); ++i) {
      const std::size_t j = (i + 1) % storeys[s].size();
      scan({storeys[s - 1][i], storeys[s - 1][j], storeys[s][j], storeys[s][i]},
           random);
    }
}

} // namespace

int
main()
{
  std::mt19937 random;
  scanBuilding(
      {rectangle(0, 0, 6, 4, 0), rectangle(0, 0, 6, 4, 4), rectangle(0, 0, 2, 0, 7)},
      random);
  scanBuilding({hexagon(11, 2, 2.5, 0), hexagon(11, 2, 2.5, 9), hexagon(11, 2, 0, 13)},
               random);
  scanBuilding({rectangle(4, -9, 2, 2, 0),
                rectangle(4, -9, 2, 2, 2),
                rectangle(4, -9, 2, 0, 3.5)},
               random);
}
