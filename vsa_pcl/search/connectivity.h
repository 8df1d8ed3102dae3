// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/search/box_tree.h>

#include <functional>

namespace vsa_pcl {

/// A region counts as connected if it is so in the k-nearest-neighbour graph with this
/// k. That reaches about twice as far as the usual eight neighbours, which bridges the
/// gaps that random sampling leaves on a narrow face.
constexpr std::size_t far_neighbours = 28;

/// Returns the labelled points outside the largest connected component of their label,
/// in ascending order. Each is paired with the smallest index in its component.
///
/// Only a few points need a neighbour search, since most are adjacent to their
/// predecessor in Morton order. `is_near_previous(i)` tells whether point i - 1 is
/// certainly among the nearest neighbours of point i. The optional `cores` gives each
/// point a group number or no_index; points of one group are known to be connected.
Edges
findDisconnectedPoints(const BoxTree& tree,
                       const Labels& labels,
                       const std::function<bool(Index)>& is_near_previous,
                       const Indices& cores = {});

} // namespace vsa_pcl
