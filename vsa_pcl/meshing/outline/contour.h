// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/coverage.h>

namespace vsa_pcl {

/// A directed line in a patch's plane. The patch is on its left.
struct Line {
  Eigen::Vector2d through;
  Eigen::Vector2d along; ///< The direction, of unit length

  Eigen::Vector2d
  outward() const
  {
    return {along.y(), -along.x()};
  }

  /// Returns the signed distance of a point, which is positive outside the patch.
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

/// A *run* is a range of a contour's surfels that becomes one edge of the outline.
struct Run {
  Index first; ///< The indices of its first and last surfel
  Index last;
  Line line;
  Index neighbour = no_index; ///< The patch that it meets on the line, if there is one
  /// By how many additional error bounds it may deviate from the contour.
  double slack = 0;
  Index seam = no_index; ///< The number of its seam, if it lies on one
  bool is_exact = false; ///< It follows a side of a facet
};

/// A *contour* is a ring of a patch's coverage, with what is needed to simplify it to
/// an outline.
struct Contour {
  void
  sortCreases()
  {
    std::sort(creases.begin(), creases.end(), [](const Run& a, const Run& b) {
      return a.first < b.first;
    });
  }

  /// The first surfel is an extreme point of the ring, and the last repeats it.
  std::vector<Surfel> surfels;
  /// For each surfel, its *error bound*: how far the outline may deviate from it.
  std::vector<double> error_bounds;
  std::vector<Run> creases; ///< The runs on creases and seams, in order
  double area = 0;          ///< The signed area, negative for a hole
  double width = 0;         ///< The width of a strip with the same area and perimeter
};

/// Gives each of a ring's surfels an error bound.
Contour
measureContour(std::vector<Surfel> surfels, double tolerance, double simplicity);

/// The same, once the ring's spurs are removed.
Contour
makeContour(std::vector<Surfel> ring, double tolerance, double simplicity);

/// A vertex of an outline, and the edge that starts there.
struct OutlineEdge {
  Eigen::Vector2d start;
  /// The patch across the edge, if that is a crease or a seam.
  Index neighbour = no_index;
  double snap_radius = 0; ///< How far the vertex may move to be welded to another
  Index seam = no_index;
};

/// An *outline* is a simplified contour: a polygon with few edges.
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
