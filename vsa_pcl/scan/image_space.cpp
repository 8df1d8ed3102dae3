// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/scan/image_space.h>

#include <Eigen/Geometry>

namespace vsa_pcl {

ImageSpace::ImageSpace(const Camera& camera, double usual_depth, double relief)
: camera_(camera)
, inverse_(camera.projection.inverse())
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
ImageSpace::map(const Plane& plane) const
{
  const Eigen::Vector3d turned = inverse_.transpose() * plane.normal;
  return {
      map(plane.centre.cast<float>().eval()).cast<double>(),
      Eigen::Vector3d(turned.x(), turned.y(), plane.signedDistance(camera_.eye) / k_)
          .normalized()};
}

Eigen::Vector3d
ImageSpace::unmap(const Eigen::Vector3d& point) const
{
  return camera_.eye + inverse_ * point.head<2>().homogeneous() * (k_ / point.z());
}

Eigen::Matrix3d
ImageSpace::unmapDerivative(const Eigen::Vector3d& point) const
{
  Eigen::Matrix3d derivative = inverse_;
  derivative.col(2) = inverse_ * point.head<2>().homogeneous() / -point.z();
  return k_ / point.z() * derivative;
}

Plane
ImageSpace::unmap(const Plane& plane) const
{
  return {unmap(plane.centre), unmapNormal(plane).normalized()};
}

double
ImageSpace::pixelArea(const Plane& plane) const
{
  constexpr double least_cosine = 0.3; // Anything steeper is a jump
  const double volume = std::abs(unmapDerivative(plane.centre).determinant());
  return volume / (stretch(plane, plane.centre.z()) *
                   std::max(std::abs(plane.normal.z()), least_cosine));
}

double
ImageSpace::stretch(const Plane& plane, double nearness) const
{
  return k_ / nearness / unmapNormal(plane).norm();
}

} // namespace vsa_pcl
