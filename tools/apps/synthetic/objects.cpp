// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/synthetic/objects.h>

namespace vsa_pcl::synthetic {

Shape
squareFloor(double side)
{
  return {{rectangle({-side / 2, -side / 2, 0}, {side, 0, 0}, {0, side, 0})}};
}

Shape
carton(const Eigen::Vector3d& sizes, const Eigen::Vector3d& foot, double degrees)
{
  Shape open;
  for (const Panel& panel : box(sizes))
    if (std::any_of(panel[0].begin(),
                    panel[0].end(),
                    [](const Eigen::Vector3d& corner) { return corner.z() > 0; }))
      open.push_back(panel);
  Shape placed;
  place(placed,
        open,
        Eigen::Translation3d(foot) *
            Eigen::AngleAxisd(degrees * static_cast<double>(EIGEN_PI) / 180,
                              Eigen::Vector3d::UnitZ()) *
            Eigen::Translation3d(-sizes.x() / 2, -sizes.y() / 2, 0));
  return placed;
}

Eigen::Affine3d
lookFrom(const Eigen::Vector3d& eye, const Eigen::Vector3d& target)
{
  const Eigen::Vector3d ahead = (target - eye).normalized();
  const Eigen::Vector3d right = ahead.cross(Eigen::Vector3d::UnitZ()).normalized();
  Eigen::Matrix3d axes;
  axes << right, ahead.cross(right), ahead;
  return Eigen::Affine3d(axes.transpose() * Eigen::Translation3d(-eye));
}

Sampling
viewShapes(const std::vector<Shape>& shapes,
           const Eigen::Affine3d& camera,
           DepthNoise kind,
           std::mt19937& random)
{
  constexpr int width = 400;
  constexpr double noise = 0.001;
  Shape scene;
  for (const Shape& shape : shapes)
    place(scene, shape, camera);
  return depthFrame(scene, width, kind, noise, random);
}

} // namespace vsa_pcl::synthetic
