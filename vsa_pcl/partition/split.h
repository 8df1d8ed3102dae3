// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// The paper's split (Section 4.3). Cuts a region of two or more points at its weighted
/// centroid, orthogonally to its principal axis. Neither half is empty, but either may
/// be disconnected. Returns the label of the new half.
template <typename Energy>
Label
split(Partition<Energy>& partition, Label label);

/// Splits regions until each is connected and has an error of at most `max_error`.
template <typename Energy>
void
splitUntilWithin(Partition<Energy>& partition, double max_error);

} // namespace vsa_pcl
