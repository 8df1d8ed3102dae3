// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl {

/// How many of a region's given normals lie to each side of its plane.
struct NormalVotes {
  Index front = 0;
  Index back = 0;

  /// Normals with random signs give no front. It takes over two to one.
  bool
  areClear() const
  {
    return std::max(front, back) > 2 * std::min(front, back);
  }
};

/// A region whose front is still open, about the scan's origin.
struct UnorientedRegion {
  Plane plane;
  Moments sums;
  NormalVotes votes;
};

/// The one rule for a region's front. Returns the planes that must be turned over.
///
/// Given normals decide, if they agree. Otherwise a region faces the side from which it
/// can be seen, from the viewpoint or the sky. One that is hidden or edge-on goes by
/// the regions that it meets in a crease. The more of a scan is hidden, the less likely
/// it was taken from there, and the more the creases count.
///
/// The labels and the edges are those of the scan's entries.
std::vector<bool>
findPlanesToFlip(const Scan& scan,
                 const Labels& labels,
                 const Edges& border_edges,
                 const std::vector<UnorientedRegion>& regions);

} // namespace vsa_pcl
