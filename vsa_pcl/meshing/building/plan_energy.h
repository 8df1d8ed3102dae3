// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/arrangement.h>

namespace vsa_pcl::building {

/// For each cell of an arrangement, the index of its roof.
using RoofLabels = Indices;

/// Two roofs meet where their heights differ by less than this.
constexpr double same_height = 1e-7;

/// The energy of a labelling of the plan, in units of area. The data term charges for
/// points that are far from their cell's roof, and for roof area without points. The
/// smoothness term charges for the length of creases and walls, and each vertex of the
/// solid adds a penalty.
class PlanEnergy {
public:
  static constexpr double forbidden = std::numeric_limits<double>::infinity();

  struct Choice {
    Index roof;
    double cost;
  };

  /// The scene and the plan must outlive this object.
  PlanEnergy(const RoofScene& scene, const Arrangement& plan, double simplicity);

  /// Returns the roofs that a cell may have. The first is `outside`, unless the cell is
  /// within a given footprint.
  const std::vector<Choice>&
  choicesOf(Index cell) const
  {
    return choices_[cell];
  }

  /// Penalises `outside` for this cell so heavily that it takes a roof, if it may
  /// have any.
  void
  requireRoof(Index cell);

  double
  dataCost(Index cell, Index roof) const;

  /// Returns the cost of an edge with these roofs on its two sides. It is a metric on
  /// the roofs, as alpha-expansion requires.
  double
  smoothnessCost(Index edge, Index left, Index right) const;

  /// Returns the penalty for the solid's vertices above the start of a half-edge. It is
  /// very large where the solid would be non-manifold.
  double
  vertexCost(Index edge, const RoofLabels& labels) const;

  /// Returns the penalty for the vertex that is needed if the two roofs intersect above
  /// an edge.
  double
  crossingCost(Index edge, Index left, Index right) const;

  std::size_t
  roofCount() const
  {
    return scene_.roofs.size();
  }

  double
  vertexPenalty() const
  {
    return vertex_penalty_;
  }

private:
  void
  addChoices(Index cell, const std::vector<Eigen::AlignedBox2d>& extents);

  double
  pointCost(Index cell, const Roof& roof) const;

  /// Returns the height of the left roof over the right one, at both ends of an edge.
  std::array<double, 2>
  stepsAt(Index edge, Index left, Index right) const;

  const RoofScene& scene_;
  const Arrangement& plan_;
  double far_;
  double detail_cost_;
  double vertex_penalty_;
  std::vector<std::vector<Choice>> choices_;
};

} // namespace vsa_pcl::building
