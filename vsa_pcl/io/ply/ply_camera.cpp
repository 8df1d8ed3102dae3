// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/ply/ply_camera.h>

#include <Eigen/Geometry>

namespace vsa_pcl::io {
namespace {

using Rotation = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>;

} // namespace

Camera
cameraOf(const Viewpoint& viewpoint)
{
  const auto [x, y, z, qw, qx, qy, qz] = viewpoint;
  Camera camera{x, y, z};
  Rotation::Map(&camera[3]) = Eigen::Quaterniond(qw, qx, qy, qz).toRotationMatrix();
  return camera;
}

Viewpoint
viewpointOf(const Camera& camera)
{
  const Eigen::Quaterniond rotation(Rotation::Map(&camera[3]));
  return {camera[0],
          camera[1],
          camera[2],
          rotation.w(),
          rotation.x(),
          rotation.y(),
          rotation.z()};
}

} // namespace vsa_pcl::io
