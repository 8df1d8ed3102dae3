// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/plane_basis.h>

#include <functional>
#include <optional>

namespace vsa_pcl {

/// A surface element: a sample of a patch, in the 2D coordinates of its plane.
struct Surfel {
  Eigen::Vector2d at;
  double area = 0;    ///< The area that it represents
  double spacing = 0; ///< The local spacing; on scan lines, the gap between the lines
};

/// The *coverage* of a patch: the part of its plane that was scanned.
struct Coverage {
  std::vector<Surfel> surfels;
  /// The borders, with the surface on their left. They neither intersect nor touch.
  std::vector<std::vector<Surfel>> rings;
  double area = 0;
  double spacing = 0; ///< The mean spacing, weighted by area
};

/// What a sensor's rays tell about a position on a plane. A later value overrides an
/// earlier one.
enum class Evidence {
  surface,
  none,   ///< No ray passed nearby
  opening ///< The nearest ray went through the plane, or the position is occluded
};

/// The visibility of a plane from a sensor.
struct Visibility {
  /// Returns the distance between the scan lines at a position.
  std::function<double(const Eigen::Vector2d&)> spacing_at;
  /// Returns the strongest evidence along the segment between two positions.
  std::function<Evidence(const Eigen::Vector2d&, const Eigen::Vector2d&)>
      evidence_along;
};

struct CoverageLimits {
  double tolerance; ///< Smaller features are dropped
  double max_gap;   ///< No wider gap is covered
};

/// Returns the coverage of some points as an alpha shape whose alpha follows the local
/// spacing: the Delaunay triangles whose edges are no longer than the gaps that are
/// usual nearby. If the visibility is known, it decides about the long triangles
/// instead. Small holes are filled, and small connected components dropped.
Coverage
findCoverage(const Points2& points,
             const CoverageLimits& limits,
             const std::optional<Visibility>& visibility = {});

} // namespace vsa_pcl
