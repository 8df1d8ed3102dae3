// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/arrangement.h>

namespace vsa_pcl::building {

/// For each cell of an arrangement, its roof.
using RoofLabels = Indices;

/// Roofs whose heights at a place differ by less than this meet there.
constexpr double same_height = 1e-7;

/// What a roofing costs, in areas: for the points that it misses, for roof over no
/// points, for its walls and for its corners.
class PlanEnergy {
public:
  static constexpr double forbidden = std::numeric_limits<double>::infinity();

  struct Choice {
    Index roof;
    double cost;
  };

  /// Both must outlive this.
  PlanEnergy(const RoofScene& scene, const Arrangement& plan, double simplicity);

  /// The roofs that a cell may have. The first is the outside.
  const std::vector<Choice>&
  choicesOf(Index cell) const
  {
    return choices_[cell];
  }

  /// From now on the cell takes a roof, if it may have any.
  void
  requireRoof(Index cell);

  double
  dataCost(Index cell, Index roof) const;

  /// With these roofs on its two sides. It is a metric of them.
  double
  smoothnessCost(Index edge, Index left, Index right) const;

  /// Of the vertices over the start of a side. It is immense where the solid would
  /// touch itself.
  double
  vertexCost(Index edge, const RoofLabels& labels) const;

  /// Of the vertex at which two roofs that cross over a side change places.
  double
  crossingCost(Index edge, Index left, Index right) const;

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

  /// Of the left roof over the right, at both ends.
  std::array<double, 2>
  stepsAt(Index edge, Index left, Index right) const;

  const RoofScene& scene_;
  const Arrangement& plan_;
  double far_;
  double vertex_penalty_;
  std::vector<std::vector<Choice>> choices_;
};

} // namespace vsa_pcl::building
