// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/planes/bridges.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

namespace vsa_pcl {

/// Lowers the cost of an empty partition with flood, switch, split and merge, at its
/// penalties. There are no more regions than were asked for, but some may be torn; see
/// polish(). Returns the cost after each round. `add_bridges` may add edges to the
/// graph before regions are merged, and `progress` gets a rising share. If the plan
/// has cells, the operations work on those, and no bridges are added.
std::vector<double>
iterate(Partition<PlaneEnergy>& partition,
        const PlanePlan& plan,
        const AddBridges& add_bridges,
        const Progress& progress = {});

/// Only the first round, which is enough for flat cells.
std::vector<double>
iterateOnce(Partition<PlaneEnergy>& partition,
            const PlanePlan& plan,
            const Progress& progress);

} // namespace vsa_pcl
