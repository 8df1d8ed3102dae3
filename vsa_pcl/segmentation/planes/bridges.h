// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/planes/refinement.h>

#include <functional>

// A bridge is an edge between two regions that would be merged if they were adjacent,
// and that only the sampling keeps apart.

namespace vsa_pcl {

/// On a face a few points wide, a chance gap cuts the graph, since the nearest points
/// are then those of the faces beside it. Where two such regions come close, their
/// points look about twice as far. The tree is that of the sites.
Edges
findBridges(const Partition<PlaneEnergy>& partition,
            const BoxTree& tree,
            const Hierarchy& hierarchy,
            const Refinement& fine);

/// A ring may cross a corner of the floor with nothing but walls next to it. Connects
/// each line that has no region to a nearby one on whose plane it lies. The line's node
/// comes first.
Edges
bridgeLooseLines(Partition<PlaneEnergy>& partition,
                 const Hierarchy& hierarchy,
                 const Refinement& fine);

/// A lidar's ring leaves a wall at a post, and comes back to it. Bridges pass behind
/// such things, unless more rings see through the gap. `nodes` has each site's node.
Edges
bridgeShadows(const Partition<PlaneEnergy>& partition,
              const Points& sites,
              const Indices& nodes,
              const Viewpoint& lidar);

/// Finds the bridges of a partition, and adds them to its graph. Returns whether there
/// are any.
using AddBridges = std::function<bool(Partition<PlaneEnergy>&)>;

} // namespace vsa_pcl
