// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// Finds the connected components of each label. Returns, for each point, the smallest
/// index in its component. An unassigned point is a component of its own.
Indices
findComponents(const Graph& graph, const Labels& labels);

/// Relabels disconnected regions (Section 4.2). Each connected component becomes a
/// region, except that the points of a component smaller than `min_size` become
/// unassigned. Returns the points that became unassigned.
template <typename Energy>
Indices
separateComponents(Partition<Energy>& partition, Index min_size = 1);

/// Keeps only the largest connected component of each region, and only if it has
/// `min_size` points. Returns the points that became unassigned.
template <typename Energy>
Indices
keepLargestComponents(Partition<Energy>& partition, Index min_size);

} // namespace vsa_pcl
