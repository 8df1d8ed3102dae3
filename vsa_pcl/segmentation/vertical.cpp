// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/segmentation/vertical.h>

namespace vsa_pcl {
namespace {

/// Such a scan has no points far to the side. If it was fused from several frames it
/// may be wider, but most of it faces the camera.
bool
isInCameraCoordinates(const Scan& scan, const Regions& regions)
{
  constexpr Index sample_size = 10000;
  std::vector<Eigen::Vector3d> rays;
  for (Index site = 0; site < scan.rows.size();
       site += 1 + scan.rows.size() / sample_size)
    if (regions.labels[scan.rows[site]] != unassigned)
      rays.emplace_back(scan.pointOf(site) - scan.viewpoint.position);
  if (rays.empty() || scan.viewpoint.is_sky)
    return false;
  const auto lead = [&](double aside) {
    return quantile(rays, 0.05, [&](const Eigen::Vector3d& ray) {
      return ray.z() - aside * ray.head<2>().norm();
    });
  };
  double facing = 0;
  for (const Region& region : regions.list)
    facing -= region.plane.normal.z() * region.size / scan.entryCount();
  return lead(1) > 0 || (lead(0.25) > 0 && facing > 0.5);
}

} // namespace

std::optional<Eigen::Vector3d>
findCamerasUp(const Scan& scan, const Regions& regions)
{
  if (!isInCameraCoordinates(scan, regions))
    return std::nullopt;
  // A camera that looks down sees the floor face up in its image, and no wall does.
  constexpr double min_cosine = 0.5;
  constexpr double min_fraction = 0.03;
  const Region* best = nullptr;
  Index largest = 0;
  for (const Region& region : regions.list) {
    largest = std::max(largest, region.size);
    if (!region.curved && -region.plane.normal.y() > min_cosine &&
        (best == nullptr || region.size > best->size))
      best = &region;
  }
  if (best != nullptr && best->size > min_fraction * largest)
    return best->plane.normal;
  return -Eigen::Vector3d::UnitY();
}

} // namespace vsa_pcl
