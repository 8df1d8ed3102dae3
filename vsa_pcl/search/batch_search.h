// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/search/box_tree.h>

namespace vsa_pcl {

/// For each query, which is one of the tree's points, its `count` nearest others,
/// nearest first. Sixteen queries walk the tree together, one in each vector lane, so
/// they should be in spatial order. The result is the same for every instruction set
/// and number of threads.
Lists
findNearest(const BoxTree& tree, const Indices& queries, std::size_t count);

struct Ball {
  Eigen::Vector3f centre;
  float squared_radius;
};

/// Whether each ball holds none of the tree's points, other than the one `beside` it,
/// which tells where in the tree to start. It runs on the calling thread.
std::vector<bool>
findEmptyBalls(const BoxTree& tree,
               const std::vector<Ball>& balls,
               const Indices& beside);

} // namespace vsa_pcl
