// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/plane_basis.h>

#include <array>
#include <random>

namespace vsa_pcl::solid {

/// Where three planes meet.
struct Meeting {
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
  add(const PlaneBasis& frame);

  /// The plane as it is held.
  const PlaneBasis&
  operator[](Index plane) const
  {
    return frames_[plane];
  }

  Index
  size() const
  {
    return static_cast<Index>(frames_.size());
  }

  Meeting
  meet(Index a, Index b, Index c) const;

  /// The plane must not be one of the meeting's.
  bool
  isInFront(const Meeting& meeting, Index plane) const
  {
    constexpr double rounding = 1e-12;
    const double height = frames_[plane].height(meeting.at);
    return std::abs(height) > rounding ? height > 0 : isExactlyInFront(meeting, plane);
  }

private:
  bool
  isExactlyInFront(const Meeting& meeting, Index plane) const;

  std::mt19937 random_;
  std::vector<std::array<std::int64_t, 4>> coefficients_;
  std::vector<PlaneBasis> frames_;
};

} // namespace vsa_pcl::solid
