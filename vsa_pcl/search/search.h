// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/search/box_tree.h>

#include <functional>

namespace vsa_pcl {

/// Defines which points are a point's neighbours, and which search finds them.
struct Neighbourhood {
  static constexpr unsigned usual_count = 8; ///< As in the paper

  unsigned count = usual_count; ///< The k of the k nearest neighbours
  double radius = 0;            ///< If positive, a radius search replaces the k nearest
  /// An optional search of the caller's, which replaces the tree. It receives the input
  /// rows of finite, distinct points, and returns lists as searchNeighbours() does.
  std::function<Lists(const Indices& rows, unsigned count, double radius)> search = {};
};

/// Throws std::invalid_argument if the count or the radius is out of range.
void
validate(const Neighbourhood& neighbourhood);

/// Returns the neighbours of each of the tree's points, nearest first and without the
/// point itself. The points must be distinct. `rows` gives each point's row in
/// the input.
Lists
searchNeighbours(const BoxTree& tree,
                 const Indices& rows,
                 const Neighbourhood& neighbourhood);

} // namespace vsa_pcl
