// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/gaps.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

#include <optional>

namespace vsa_pcl {

/// Every `plan.stride`-th site, on which the regions are found.
struct Sample {
  Cloud cloud;
  std::optional<BoxTree> tree; ///< If it is not all sites, whose tree is the scan's
  Graph graph;
  std::optional<GapFinder> gaps; ///< If its edges are checked against all sites
};

/// With the normals that the scan has, and zero for the others. The scan must outlive
/// it.
Sample
takeSample(const Scan& scan, const PlanePlan& plan, const Neighbourhood& neighbourhood);

} // namespace vsa_pcl
