// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/plane_basis.h>

#include <functional>
#include <optional>

namespace vsa_pcl {

/// A point of a primitive, in its plane.
struct Surfel {
  Eigen::Vector2d at;
  double area = 0;    ///< Of the surface that it stands for
  double spacing = 0; ///< The usual gap around it: between scan lines, if it is on one
};

/// What a primitive's points cover of its plane.
struct Coverage {
  std::vector<Surfel> surfels;
  /// The borders, with the surface on their left. They neither cross nor touch.
  std::vector<std::vector<Surfel>> rings;
  double area = 0;
  double spacing = 0; ///< The mean over that area
};

/// What a sensor's rays tell of a place on a plane. Later ones outweigh earlier ones.
enum class Evidence {
  surface,
  none,   ///< No ray passed near
  opening ///< The nearest went through the plane, or hit what hides the place
};

/// What a sensor knows of a plane.
struct Visibility {
  /// How far apart its scan lines land at a place.
  std::function<double(const Eigen::Vector2d&)> spacing_at;
  /// What it saw on the way between two places.
  std::function<Evidence(const Eigen::Vector2d&, const Eigen::Vector2d&)>
      evidence_along;
};

struct CoverageLimits {
  double tolerance; ///< Finer detail is dropped
  double max_gap;   ///< No gap that is wider is covered
};

/// Covers the gaps that are usual for their surroundings, or in which the sensor saw
/// surface, and leaves the others open.
Coverage
findCoverage(const Points2& points,
             const CoverageLimits& limits,
             const std::optional<Visibility>& visibility = {});

} // namespace vsa_pcl
