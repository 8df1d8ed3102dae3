// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/search/box_tree.h>

namespace vsa_pcl {

/// An exact k-nearest-neighbour search. Each query is the index of one of the tree's
/// points, and gets its `count` nearest other points, nearest first. Packets of sixteen
/// queries traverse the tree together, one in each SIMD lane, so the queries should be
/// in spatial order. The result does not depend on the instruction set or the number
/// of threads.
Lists
findNearest(const BoxTree& tree, const Indices& queries, std::size_t count);

} // namespace vsa_pcl
