// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/box_tree.h>

namespace vsa_pcl {

/// For each query, the tree's nearest point within the radius, or no_index. It is fast
/// if consecutive queries are near each other, since they go down the tree in packets.
Indices
findNearestPoints(const BoxTree& tree, const Points& queries, float radius);

} // namespace vsa_pcl
