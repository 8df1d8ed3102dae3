// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl::objects {

/// The space that the sensor's rays have passed through, and that no solid may occupy.
/// All coordinates are the cloud's.
class FreeSpace {
public:
  /// The scan must outlive this.
  explicit FreeSpace(const Scan& scan);

  /// Whether some points of a surface are one layer as seen from the viewpoint. They
  /// are not if the cloud was moved or fused from several views, and the rays are then
  /// unknown.
  bool
  isOneView(const Vertices& points, double tolerance) const;

  /// The share of a solid's surface that rays have passed through. A ray that ends on
  /// the solid doesn't count, since that may be an open container.
  double
  shareSeenThrough(const Mesh& triangles, double tolerance) const;

  /// Whether something nearer hides a place from the sensor.
  bool
  isHidden(const Eigen::Vector3d& place, double tolerance) const;

private:
  /// The ends of the nearest few rays that pass a place within a distance.
  Vertices
  findRayEnds(const Eigen::Vector3d& place, double distance) const;

  const Scan& scan_;
  Eigen::Vector3d eye_;
  Indices sites_; ///< For each point of the tree
  BoxTree directions_;
};

} // namespace vsa_pcl::objects
