// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/search/box_tree.h>

#include <functional>

namespace vsa_pcl {

/// Points of one label are connected through each other's so many nearest. It reaches
/// about twice as far as the usual eight, which bridges the gaps that random points
/// leave on a narrow face.
constexpr std::size_t far_neighbours = 28;

/// The labelled points outside the largest connected piece of their label, ascending,
/// each with the lowest point of its piece. It searches for the neighbours of only a
/// few points, since most are joined to the one before them in Morton order:
/// `is_next_door(i)` tells whether point i - 1 is surely among the nearest of point i.
/// `cores` may give a point a number, or no_index. Points with one number are known to
/// be connected.
Edges
findCutOffPoints(const BoxTree& tree,
                 const Labels& labels,
                 const std::function<bool(Index)>& is_next_door,
                 const Indices& cores = {});

} // namespace vsa_pcl
