// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

namespace vsa_pcl {

/// Near a crease a pixel fits both planes, and its noise picks one. But its place in
/// the image has no noise. So this gives it the region on whose side of the crease it
/// lies. The sites are those of an ImageSpace.
void
straightenCreases(Labelling& labelling, const Points& sites, const PlanePlan& plan);

} // namespace vsa_pcl
