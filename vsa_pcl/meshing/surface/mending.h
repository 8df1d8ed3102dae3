// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/surface/stitching.h>

#include <set>

namespace vsa_pcl::surface {

/// Finds what is to blame for the faults of a stitching, and gives it up.
class Mender {
public:
  /// One that is not patient blames all joins of the primitives at a fault at once.
  Mender(const CornerTable& table,
         const std::vector<Join>& joins,
         const Stitching& stitching,
         bool is_patient);

  /// Blames the nearest end of a join of the primitives at the vertex.
  void
  blameVertex(Index vertex);

  /// Blames the strip that takes part, or else the vertex that has moved furthest.
  /// `strips` has the join of each of the model's last faces.
  void
  blame(const Crossing& crossing, const Indices& strips);

  bool
  hasBlamed() const
  {
    return !blamed_.empty() || !hopeless_.empty();
  }

  /// A join's end that is blamed first leaves the corners alone, and then draws back.
  /// The third time, the join goes. A primitive that is at fault with no join is
  /// dropped.
  void
  mend(std::vector<Join>& joins, std::set<Index>& dropped) const;

private:
  /// Among some joins. False if there is none.
  bool
  blameNearest(Index vertex, const Indices& joins);

  const Stitching& stitching_;
  bool is_patient_;
  std::vector<Indices> primitives_at_;             ///< Each vertex
  std::vector<Indices> joins_of_;                  ///< Each primitive
  std::set<std::pair<Index, std::size_t>> blamed_; ///< Joins and their ends
  std::set<Index> hopeless_;
};

} // namespace vsa_pcl::surface
