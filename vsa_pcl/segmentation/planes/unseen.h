// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/planes/refinement.h>

namespace vsa_pcl {

/// A scan line, or a few close ones, fits a plane through its sensor better than any
/// surface, since the errors in range lie in that plane. Empties the regions in which
/// most points have no part of the next line, and those that a lidar sees edge-on.
/// `nodes` has each site's node.
void
dropUnseenRegions(Partition<PlaneEnergy>& partition,
                  const Hierarchy& hierarchy,
                  const Indices& nodes,
                  const Viewpoint& viewpoint);

} // namespace vsa_pcl
