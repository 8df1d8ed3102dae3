// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

namespace vsa_pcl {

/// Finds the regions on a sample, and carries them to all the scan's sites, which the
/// result takes for its entries. If the plan adapts, its weights follow the regions.
Labelling
segmentSites(const Scan& scan,
             const Neighbourhood& neighbourhood,
             PlanePlan& plan,
             const Context& context);

} // namespace vsa_pcl
