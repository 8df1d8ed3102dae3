// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/scan/image_space.h>

#include <Eigen/Geometry>

namespace vsa_pcl {

ImageSpace::ImageSpace(const Camera& camera, double usual_depth, double relief)
: camera_(camera)
, projection_(camera.projection.cast<float>())
, eye_(camera.eye.cast<float>())
, relief_(relief)
, k_(static_cast<float>(relief * usual_depth *
                        std::sqrt(std::abs(camera.projection.determinant()))))
{}

/// a x / z + b y / z + c k / z + d = 0 is a x + b y + d z + c k = 0.
Eigen::Vector3d
ImageSpace::unmapNormal(const Plane& plane) const
{
  return camera_.projection.transpose() *
         Eigen::Vector3d(plane.normal.x(), plane.normal.y(), plane.offset());
}

Plane
ImageSpace::unmap(const Plane& plane) const
{
  const Eigen::Vector3d& at = plane.centre;
  return {camera_.eye +
              camera_.projection.inverse() * at.head<2>().homogeneous() * (k_ / at.z()),
          unmapNormal(plane).normalized()};
}

double
ImageSpace::stretch(const Plane& plane, double nearness) const
{
  return k_ / nearness / unmapNormal(plane).norm();
}

} // namespace vsa_pcl
