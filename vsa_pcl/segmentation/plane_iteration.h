// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/partition.h>
#include <vsa_pcl/segmentation/plane_plan.h>

#include <functional>

namespace vsa_pcl {

/// Lowers the cost of an empty partition with flood, switch, split and merge, at its
/// prices. Every region ends connected and at least of the smallest size, and there are
/// no more than were asked for. Returns the cost after each round. `progress` gets a
/// rising share.
std::vector<double>
iterate(
    Partition<PlaneEnergy>& partition,
    Graph& graph,
    const PlanePlan& plan,
    const std::function<void(double)>& progress = [](double) {});

} // namespace vsa_pcl
