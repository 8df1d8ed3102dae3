// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// The paper's flood (Section 3.2): the regions spread into unassigned points, best fit
/// first, with their proxies held. It starts at those of `points` that are unassigned
/// and border on a region. A point that costs less unassigned stays so.
template <typename Energy>
void
flood(Partition<Energy>& partition, const Indices& points);

/// Starts a region at each seed, floods, and updates the proxies. A piece of the graph
/// that holds no seed becomes one more region.
template <typename Energy>
void
floodFromSeeds(Partition<Energy>& partition, const Indices& seeds);

/// The paper's seed step: takes every point from its region but the one that fits best.
template <typename Energy>
void
shrinkToSeeds(Partition<Energy>& partition);

} // namespace vsa_pcl
