// SPDX-License-Identifier: BSD-3-Clause
// Prints a noisy scan of three simple buildings as x y z text, to try the tools on.
#include <tools/apps/synthetic/shapes.h>

#include <cstdio>

namespace {

using namespace vsa_pcl::synthetic;

/// A box with a ridge above it. A shorter ridge gives a hip roof.
Shape
house(const Eigen::Vector3d& centre,
      const Eigen::Vector3d& sizes,
      double ridge,
      double height)
{
  Polygon corners;
  for (const double side : {-0.5, 0.5}) {
    corners.emplace_back(centre + Eigen::Vector3d(side * ridge, 0, height));
    for (const double y : {-0.5, 0.5})
      for (const double z : {0.0, 1.0})
        corners.emplace_back(centre + sizes.cwiseProduct(Eigen::Vector3d(side, y, z)));
  }
  return convexHull(corners);
}

Shape
tower(const Eigen::Vector3d& centre, double radius, double eaves, double height)
{
  Polygon corners{centre + Eigen::Vector3d(0, 0, height)};
  for (int i = 0; i < 6; ++i)
    for (const double z : {0.0, eaves})
      corners.emplace_back(centre + Eigen::Vector3d(radius * std::cos(i * EIGEN_PI / 3),
                                                    radius * std::sin(i * EIGEN_PI / 3),
                                                    z));
  return convexHull(corners);
}

} // namespace

int
main()
{
  constexpr std::size_t points = 60000;
  constexpr double noise = 0.01;
  Shape scene;
  for (const Shape& building : {house({0, 0, 0}, {12, 8, 4}, 4, 7),
                                house({4, -9, 0}, {4, 4, 2}, 4, 3.5),
                                tower({11, 2, 0}, 2.5, 9, 13)})
    scene.insert(scene.end(), building.begin(), building.end());
  std::mt19937 random;
  for (const Eigen::Vector3f& point : scan(scene, points, noise, random).cloud.points)
    std::printf("%.4f %.4f %.4f\n", point.x(), point.y(), point.z());
}
