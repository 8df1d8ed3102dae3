// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/surface/stitching.h>

#include <set>

namespace vsa_pcl::surface {

/// Finds what is to blame for the faults of a stitching, and gives it up.
class JoinRepair {
public:
  /// One that is not patient blames all joins of the primitives at a fault at once.
  JoinRepair(const CornerTable& table,
             const std::vector<Join>& joins,
             const Stitching& stitching,
             bool is_selective);

  /// Blames the nearest end of a join of the primitives at the vertex.
  void
  markVertex(Index vertex);

  /// Blames the strip that takes part, or else the vertex that has moved furthest.
  /// `strips` has the join of each of the model's last faces.
  void
  markIntersection(const SelfIntersection& intersection, const Indices& strips);

  bool
  hasMarks() const
  {
    return !marked_ends_.empty() || !patches_to_drop_.empty();
  }

  /// A join's end that is blamed first leaves the corners alone, and then draws back.
  /// The third time, the join goes. A primitive that is at fault with no join is
  /// dropped.
  void
  apply(std::vector<Join>& joins, std::set<Index>& dropped) const;

private:
  /// Among some joins. False if there is none.
  bool
  markNearestEnd(Index vertex, const Indices& joins);

  const Stitching& stitching_;
  bool is_selective_;
  std::vector<Indices> patches_at_;                     ///< Each vertex
  std::vector<Indices> joins_of_;                       ///< Each primitive
  std::set<std::pair<Index, std::size_t>> marked_ends_; ///< Joins and their ends
  std::set<Index> patches_to_drop_;
};

} // namespace vsa_pcl::surface
