// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/exact_planes.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

namespace vsa_pcl::solid {

/// A binary space partition (BSP) of a box around the scene. Its leaves are
/// convex cells.
class BspTree {
public:
  struct Node {
    Index plane = no_index; ///< The splitting plane, or no_index for a cell
    Index parent = no_index;
    std::array<Index, 2> children{};    ///< Behind the plane, and in front of it
    std::vector<SupportSample> samples; ///< Its plane's samples in its part of space
  };

  /// The node of the one cell that surrounds the box. The box's planes come first, two
  /// for each axis in turn.
  static constexpr Index exterior = 0;
  static constexpr Index box_planes = 6;

  /// Builds the tree. A plane splits only the cells that its samples reach, and in each
  /// cell the plane with the most area goes first. `seed` chooses the perturbation.
  BspTree(const SupportPlanes& planes, unsigned seed);

  Index
  add(const SupportPlane& plane);

  /// Makes the cell an inner node, whose children are its two halves.
  void
  split(Index cell, Index plane);

  /// Returns the cost of a unit of area on a plane.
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

  /// Returns the planes, without their samples.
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
