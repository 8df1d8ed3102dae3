// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/planes/bridges.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

namespace vsa_pcl {

/// Lowers the cost of a partition with flood, switch, split and merge, at its
/// penalties. There are no more regions than were asked for, but some may be torn; see
/// polish(). Returns the cost after each round. `add_bridges` may add edges to the
/// graph before regions are merged, and `progress` gets a rising share.
std::vector<double>
iterate(Partition<PlaneEnergy>& partition,
        const PlanePlan& plan,
        const AddBridges& add_bridges,
        const Progress& progress = {});

/// One round on the leaves of an octree. It tells no clutter, which needs the points.
void
iterateOnLeaves(Partition<PlaneEnergy>& partition, const PlanePlan& plan);

/// Fills an empty partition of flat cells, for which one round is enough.
std::vector<double>
iterateOnce(Partition<PlaneEnergy>& partition,
            const PlanePlan& plan,
            const Progress& progress);

} // namespace vsa_pcl
