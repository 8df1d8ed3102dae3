// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/plane_basis.h>

#include <array>
#include <random>

namespace vsa_pcl::solid {

/// The point in which three planes intersect.
struct PlaneIntersection {
  std::array<Index, 3> planes;
  Eigen::Vector3d at;
};

/// Planes through the unit ball with integer coefficients, so that the side of a plane
/// on which an intersection lies is an exact predicate. The planes are perturbed into
/// general position, each by about a millionth of the ball's radius: no two are then
/// parallel, and no four meet in a point.
class ExactPlanes {
public:
  explicit ExactPlanes(unsigned seed) : random_(seed) {}

  /// Adds a plane, and returns its index.
  Index
  add(const PlaneBasis& basis);

  /// Returns a plane after its rounding and perturbation.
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

  /// Whether an intersection is in front of a plane, which must not be one of its
  /// three. A floating-point filter decides most cases.
  bool
  isInFront(const PlaneIntersection& intersection, Index plane) const
  {
    constexpr double rounding = 1e-12;
    const double height = bases_[plane].signedDistance(intersection.at);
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
