// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/search/box_tree.h>

#include <functional>

namespace vsa_pcl {

/// Which points count as a point's neighbours, and who finds them.
struct Neighbourhood {
  static constexpr unsigned usual_count = 8; ///< As in the paper

  unsigned count = usual_count; ///< The nearest so many
  double radius = 0;            ///< If positive, all within this distance instead
  /// The caller's own search, in place of the tree. It gets rows of the input that hold
  /// finite, distinct points, and answers as searchNeighbours() does.
  std::function<Lists(const Indices& rows, unsigned count, double radius)> search = {};
};

/// Throws std::invalid_argument for a count or a radius that is none.
void
validate(const Neighbourhood& neighbourhood);

/// For each of the tree's points, which are distinct: its neighbours, nearest first,
/// without itself. `rows` tells where each stands in the input.
Lists
searchNeighbours(const BoxTree& tree,
                 const Indices& rows,
                 const Neighbourhood& neighbourhood);

} // namespace vsa_pcl
