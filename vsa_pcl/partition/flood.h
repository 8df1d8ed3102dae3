// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// The paper's flood (Section 3.2). The regions grow into unassigned points through a
/// priority queue, best fit first, while their proxies stay fixed. The flood starts at
/// those of `points` that are unassigned and adjacent to a region. A point stays
/// unassigned if that costs less.
template <typename Energy>
void
flood(Partition<Energy>& partition, const Indices& points);

/// Starts a region at each seed, floods, and updates the proxies. Each connected
/// component of the graph that has no seed becomes one more region.
template <typename Energy>
void
floodFromSeeds(Partition<Energy>& partition, const Indices& seeds);

/// The paper's seed step. Unassigns all points of each region except the one that fits
/// its proxy best.
template <typename Energy>
void
shrinkToSeeds(Partition<Energy>& partition);

} // namespace vsa_pcl
