// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/geometry/primitive.h>
#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl {

/// The numbers of a region's given normals that point to each side of its plane.
struct NormalVotes {
  Index front = 0;
  Index back = 0;

  /// Returns whether one side has a majority of more than two to one. Normals with
  /// random signs do not.
  bool
  areDecisive() const
  {
    return std::max(front, back) > 2 * std::min(front, back);
  }
};

/// A region whose normal is not oriented yet, relative to the scan's origin.
struct UnorientedRegion {
  Plane plane;
  Moments sums;
  NormalVotes votes;
  const Primitive* curved = nullptr; ///< If it is set, `plane` is tangent to it

  /// The plane that stands for it near a point.
  Plane
  planeAt(const Eigen::Vector3d& point) const
  {
    return curved == nullptr ? plane : curved->tangentPlane(point);
  }
};

/// Orients the regions' normals; no other place does. Returns, for each region, whether
/// its plane must be flipped.
///
/// Given normals decide if they agree. Otherwise a region faces the side from which it
/// is visible, from the viewpoint or from the sky. A region that is occluded or seen
/// edge-on is oriented consistently with the regions that it meets in a crease. The
/// more of a scan is occluded, the less likely it was taken from that viewpoint, and
/// the more weight the creases get.
///
/// `labels` and `border_edges` refer to the scan's entries.
std::vector<bool>
findPlanesToFlip(const Scan& scan,
                 const Labels& labels,
                 const Edges& border_edges,
                 const std::vector<UnorientedRegion>& regions);

} // namespace vsa_pcl
