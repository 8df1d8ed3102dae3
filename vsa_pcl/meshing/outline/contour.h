// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/coverage.h>

namespace vsa_pcl {

/// In a primitive's plane. The primitive is on its left.
struct Line {
  Eigen::Vector2d through;
  Eigen::Vector2d along; ///< Of unit length

  Eigen::Vector2d
  outward() const
  {
    return {along.y(), -along.x()};
  }

  /// Positive outside the primitive.
  double
  offset(const Eigen::Vector2d& point) const
  {
    return outward().dot(point - through);
  }

  Eigen::Vector2d
  foot(const Eigen::Vector2d& point) const
  {
    return point - offset(point) * outward();
  }
};

/// A stretch of a contour that becomes one straight side.
struct Run {
  Index first; ///< Surfels of the contour
  Index last;
  Line line;
  Index neighbour =
      no_index; ///< The primitive that it meets on the line, if there is one
  double slack =
      0; ///< How many more error bounds than another it may be off the contour
  Index seam = no_index; ///< If the line is no crease, but shared with the neighbour
};

/// A ring of a footprint, on its way to an outline.
struct Contour {
  void
  sortCreases()
  {
    std::sort(creases.begin(), creases.end(), [](const Run& a, const Run& b) {
      return a.first < b.first;
    });
  }

  /// It starts at a corner, and the last surfel is the first again.
  std::vector<Surfel> surfels;
  /// How far the outline may be from each surfel.
  std::vector<double> error_bounds;
  std::vector<Run> creases; ///< And seams, in order
  double area = 0;          ///< Negative for a hole
  double width = 0;         ///< That of a strip with its area and length
};

Contour
makeContour(std::vector<Surfel> ring, double tolerance, double simplicity);

/// A corner of an outline, and the side that starts there.
struct OutlineEdge {
  Eigen::Vector2d start;
  Index neighbour = no_index; ///< If the side lies on a crease or a seam
  double snap_radius = 0;     ///< How far the corner may move to meet another
  Index seam = no_index;
};

using Outline = std::vector<OutlineEdge>;

inline const Eigen::Vector2d&
endOf(const Outline& outline, std::size_t edge)
{
  return outline[(edge + 1) % outline.size()].start;
}

inline double
areaOf(const Outline& outline)
{
  return areaOf(outline, [](const OutlineEdge& edge) { return edge.start; });
}

} // namespace vsa_pcl
