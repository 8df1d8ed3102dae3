// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// The paper's split (Section 4.3): cuts a region of two or more points at its weighted
/// centre, across the direction in which it spreads most. Neither half is empty, but
/// either may be in pieces. Returns the label of the new half.
template <typename Energy>
Label
split(Partition<Energy>& partition, Label label);

/// Splits until every region is connected and its error is at most `max_error`.
template <typename Energy>
void
splitUntilWithin(Partition<Energy>& partition, double max_error);

} // namespace vsa_pcl
