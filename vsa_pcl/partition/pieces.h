// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// For each point, the lowest point that it is joined to through points of its label.
/// An unassigned point is a piece of its own.
Indices
findPieces(const Graph& graph, const Labels& labels);

/// Relabels torn regions (Section 4.2): each connected piece becomes a region, and the
/// points of a piece smaller than `min_size` become unassigned. Returns those points.
template <typename Energy>
Indices
separatePieces(Partition<Energy>& partition, Index min_size = 1);

/// Keeps only the largest piece of each region, if that has `min_size` points. Returns
/// the points that become unassigned.
template <typename Energy>
Indices
keepLargestPieces(Partition<Energy>& partition, Index min_size);

} // namespace vsa_pcl
