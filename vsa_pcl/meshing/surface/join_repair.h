// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/surface/stitching.h>

#include <set>

namespace vsa_pcl::surface {

/// Repairs a stitched surface by backtracking. It marks the ends of joins that
/// most likely caused the defects, and then weakens or removes those joins for the
/// next attempt.
class JoinRepair {
public:
  /// Unless it `is_selective`, it marks all joins of the patches at a defect at once.
  JoinRepair(const CornerTable& table,
             const std::vector<Join>& joins,
             const Stitching& stitching,
             bool is_selective);

  /// Marks the nearest end among the joins of the patches at a vertex.
  void
  markVertex(Index vertex);

  /// Marks the join of the strip that is involved, or else treats the vertex that
  /// has moved furthest as the defect. `strips` has the join of each of the model's
  /// last faces.
  void
  markIntersection(const SelfIntersection& intersection, const Indices& strips);

  bool
  hasMarks() const
  {
    return !marked_ends_.empty() || !patches_to_drop_.empty();
  }

  /// For each patch, whether it touches a defect or a marked join.
  std::vector<bool>
  findAffectedPatches() const;

  /// After a first failure, a join's end is no longer welded. After a second, the join
  /// is shortened at that end, and after a third it is removed. A patch that has a
  /// defect but no join is added to `dropped`.
  void
  apply(std::vector<Join>& joins, std::set<Index>& dropped) const;

private:
  /// Marks the nearest end among these joins. Returns false if there are none.
  bool
  markNearestEnd(Index vertex, const Indices& joins);

  const Stitching& stitching_;
  bool is_selective_;
  std::vector<Indices> patches_at_; ///< For each vertex, its patches
  std::vector<Indices> joins_of_;   ///< For each patch, its joins
  std::vector<bool> is_defect_;     ///< For each vertex
  std::set<std::pair<Index, std::size_t>> marked_ends_; ///< Pairs of a join and 0 or 1
  std::set<Index> patches_to_drop_;
};

} // namespace vsa_pcl::surface
