// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/exact_planes.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

namespace vsa_pcl::solid {

/// A box around the model, cut into convex cells by a binary tree of planes.
class BspTree {
public:
  struct Node {
    Index plane = no_index; ///< None for a cell
    Index parent = no_index;
    std::array<Index, 2> children{};    ///< Behind the plane, and in front of it
    std::vector<SupportSample> samples; ///< Of its plane, in its part of space
  };

  /// The node of the one cell that is all around the box. Its planes come first: the
  /// two of each axis in turn.
  static constexpr Index exterior = 0;
  static constexpr Index box_planes = 6;

  /// A plane cuts only the cells that its votes reach, and the largest go first.
  BspTree(const SupportPlanes& planes, unsigned seed);

  Index
  add(const SupportPlane& plane);

  /// The cell becomes an inner node, and two new nodes its halves.
  void
  split(Index cell, Index plane);

  /// Of a unit of area on a plane.
  double
  costPerArea(Index plane) const
  {
    return cost_factor_ * planes_[plane].costPerArea();
  }

  void
  halveAreaCosts()
  {
    cost_factor_ /= 2;
  }

  /// Without their votes.
  const SupportPlanes&
  planes() const
  {
    return planes_;
  }

  const ExactPlanes&
  exact() const
  {
    return exact_;
  }

  const std::vector<Node>&
  nodes() const
  {
    return nodes_;
  }

private:
  Index
  addBox();

  SupportPlanes planes_;
  double cost_factor_ = 1;
  ExactPlanes exact_;
  std::vector<Node> nodes_;
};

} // namespace vsa_pcl::solid
