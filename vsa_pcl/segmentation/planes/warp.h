// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

namespace vsa_pcl {

/// Joins near-parallel neighbours that lie within a few times their own roughness of
/// one plane. A real wall or roof warps by more than its noise, and on a large face
/// that adds up to any price, but a person still sees one.
void
joinWarpedRegions(Partition<PlaneEnergy>& partition, const PlanePlan& plan);

/// The points' weights, lowered in each region that is too rough for them, and evened
/// out within it.
Buffer<float>
weighByResiduals(const Partition<PlaneEnergy>& partition, const PlanePlan& plan);

} // namespace vsa_pcl
