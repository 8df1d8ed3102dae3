// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/planes/polish.h>
#include <vsa_pcl/segmentation/planes/sample.h>

namespace vsa_pcl {

/// Carries the sample's regions over to all sites. A site well inside a region takes
/// its label. Near a border it takes the plane that fits it best, and the border is
/// settled on those sites' own neighbours. The planes are fitted again, to all their
/// sites. If the sample keeps to gaps, each region ends connected on the sites
/// themselves.
PlanarRegions
lift(const PlanarRegions& regions,
     const Sample& sample,
     const BoxTree& sites,
     const PlanePlan& plan);

} // namespace vsa_pcl
