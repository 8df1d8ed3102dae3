// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/image_space.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl {
namespace {

/// a x / z + b y / z + c k / z + d = 0 is a x + b y + d z + c k = 0.
Eigen::Vector3d
normalInFrame(const Plane& plane)
{
  return {plane.normal.x(), plane.normal.y(), plane.offset()};
}

} // namespace

ImageSpace::ImageSpace(const Scan& scan, const Camera& camera, double relief)
: camera_(camera)
, usual_depth_(
      std::max(camera.see(scan.scale.middle.cast<float>()).z(), scan.scale.spacing))
, k_(relief * usual_depth_)
{
  Points pixels(scan.rows.size());
  std::vector<float> nearnesses(pixels.size());
  forEachIndex(pixels.size(), [&](Index site) {
    const Eigen::Vector3d point = camera.see(scan.sites()[site]);
    pixels[site] << point.hnormalized().cast<float>(), 0;
    nearnesses[site] = static_cast<float>(k_ / point.z());
  });
  image_.row_count = pixels.size();
  image_.rows = mortonOrder(pixels);
  Points sites(pixels.size());
  forEachIndex(sites.size(), [&](Index i) {
    sites[i] << pixels[image_.rows[i]].head<2>(), nearnesses[image_.rows[i]];
  });
  setSites(std::move(sites));
}

void
ImageSpace::flatten(double factor)
{
  k_ *= factor;
  Points sites = image_.sites();
  for (Eigen::Vector3f& site : sites)
    site.z() *= static_cast<float>(factor);
  setSites(std::move(sites));
}

void
ImageSpace::setSites(Points sites)
{
  image_.tree = BoxTree(std::move(sites));
  image_.scale = measureScale(image_.sites());
  // Terraces can look like either, but pixels are neither.
  image_.scale.in_lines = false;
  image_.scale.clump = 1;
}

Plane
ImageSpace::unmap(const Plane& plane) const
{
  const Eigen::Vector3d& at = plane.centre;
  const Eigen::Matrix3d back = camera_.axes.transpose();
  return {camera_.eye + back * at.head<2>().homogeneous() * (k_ / at.z()),
          back * normalInFrame(plane).normalized()};
}

double
ImageSpace::stretch(const Plane& plane, Index site) const
{
  return k_ / image_.sites()[site].z() / normalInFrame(plane).norm();
}

} // namespace vsa_pcl
