// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/sites.h>
#include <vsa_pcl/search/gaps.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

#include <optional>

namespace vsa_pcl {

/// Every `plan.stride`-th site, on which the regions are found.
struct Sample {
  Cloud cloud;
  Graph graph;
  std::optional<GapFinder> gaps; ///< If its edges are checked against all sites
};

/// With the normals that the input has, and zero for the others.
Sample
takeSample(const CloudView& input,
           const Sites& sites,
           const Scale& scale,
           const PlanePlan& plan,
           const Neighbourhood& neighbourhood,
           Search& search);

} // namespace vsa_pcl
