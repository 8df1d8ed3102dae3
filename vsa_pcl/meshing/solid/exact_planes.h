// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/plane_basis.h>

#include <array>
#include <random>

namespace vsa_pcl::solid {

/// Where three planes meet.
struct PlaneIntersection {
  std::array<Index, 3> planes;
  Eigen::Vector3d at;
};

/// Planes through the unit ball, with integer coefficients, so that tests of a
/// meeting's side never contradict each other. Each plane is shaken by a millionth of
/// the ball's radius: no two are then parallel, and no four meet in a point.
class ExactPlanes {
public:
  explicit ExactPlanes(unsigned seed) : random_(seed) {}

  /// Returns the plane's number.
  Index
  add(const PlaneBasis& basis);

  /// The plane as it is held.
  const PlaneBasis&
  operator[](Index plane) const
  {
    return bases_[plane];
  }

  Index
  size() const
  {
    return static_cast<Index>(bases_.size());
  }

  PlaneIntersection
  intersect(Index a, Index b, Index c) const;

  /// The plane must not be one of the meeting's.
  bool
  isInFront(const PlaneIntersection& intersection, Index plane) const
  {
    constexpr double rounding = 1e-12;
    const double height = bases_[plane].height(intersection.at);
    return std::abs(height) > rounding ? height > 0
                                       : isExactlyInFront(intersection, plane);
  }

private:
  bool
  isExactlyInFront(const PlaneIntersection& intersection, Index plane) const;

  std::mt19937 random_;
  std::vector<std::array<std::int64_t, 4>> coefficients_;
  std::vector<PlaneBasis> bases_;
};

} // namespace vsa_pcl::solid
