// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/result.h>
#include <vsa_pcl/segmentation/regions.h>

// The meshers take regions in order, so their result depends on the regions' numbers.
// They always get the largest region first, whatever numbers the caller has chosen.

namespace vsa_pcl {

/// The regions' labels, largest region first. Equal sizes go by their first rows.
Indices
orderBySize(const Regions& regions);

/// The same regions, where `order[i]` has become label i.
Regions
renumber(const Regions& regions, const Indices& order);

/// Gives a mesh of renumbered regions their former labels. Except in buildings, the
/// polygons are sorted by those. The vertices keep their order.
void
restoreLabels(Meshing& meshing, const Indices& order);

} // namespace vsa_pcl
