// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>
#include <vsa_pcl/search/box_tree.h>

#include <functional>

namespace vsa_pcl {

/// On a face a few points wide, a chance gap in the samples cuts the graph, since the
/// nearest points are then those of the faces beside it. Returns edges across such
/// gaps: where two regions would be merged if they were neighbours, their facing points
/// look about twice as far as usual. The tree is that of the partition's points.
Edges
findBridges(Partition<PlaneEnergy>& partition, const BoxTree& tree);

/// Finds the bridges of a partition, and adds them to its graph.
using AddBridges = std::function<void(Partition<PlaneEnergy>&)>;

} // namespace vsa_pcl
