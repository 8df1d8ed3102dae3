// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/primitives/mosaic.h>

#include <set>

namespace vsa_pcl::primitives {

/// Nodes from which a surface is sought, and the one or two labels that they had then.
struct Seed {
  /// Fewer nodes fit anything.
  static constexpr std::size_t least_size = 10;

  Indices nodes;
  std::array<Label, 2> labels;
  bool is_border = false; ///< They are only those along the border of two pieces
};

/// Lists the seeds of a mosaic as it changes, without repeating one.
class Seeder {
public:
  explicit Seeder(const Mosaic& mosaic) : mosaic_(mosaic) {}

  /// The pieces that are new or have changed, largest first.
  std::vector<Seed>
  findPieces();

  /// Connected groups of unassigned nodes, largest first.
  std::vector<Seed>
  findLooseGroups();

  /// The pairs of pieces that meet at a shallow angle, and the borders that may hide a
  /// fillet or a chamfer.
  std::vector<Seed>
  findPairs();

private:
  const Mosaic& mosaic_;
  /// Each piece's size when it was a seed, and whether it was open.
  std::vector<std::pair<Index, bool>> pieces_;
  std::set<std::pair<Index, std::size_t>> groups_; ///< Their first nodes and sizes
  std::set<std::array<Label, 2>> pairs_;
};

} // namespace vsa_pcl::primitives
