// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/exact.h>
#include <vsa_pcl/geometry/plane_basis.h>

#include <set>

namespace vsa_pcl {

/// The constrained Delaunay triangulation of 2D points, built by incremental insertion
/// and edge flips inside a super-triangle of three extra vertices. The points are
/// snapped to a grid of 2^28 steps, on which all predicates are exact.
///
/// It is stored as half-edges: triangle t has the half-edges 3t, 3t + 1 and 3t + 2,
/// which run anticlockwise.
class Delaunay {
public:
  /// Triangulates the points, which is fast if each is near the previous one. Of
  /// duplicate points, only the first is inserted.
  explicit Delaunay(const Points2& points);

  Index
  halfEdgeCount() const
  {
    return edge_count_;
  }

  static Index
  next(Index edge)
  {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
  }

  Index
  from(Index edge) const
  {
    return origins_[edge];
  }

  Index
  to(Index edge) const
  {
    return origins_[next(edge)];
  }

  /// Returns the opposite half-edge, in the adjacent triangle, or no_index on the
  /// boundary of the super-triangle.
  Index
  twin(Index edge) const
  {
    return twins_[edge];
  }

  /// Returns whether the triangle has a vertex of the super-triangle.
  bool
  isOuter(Index triangle) const;

  /// Returns whether the opposite vertex of the half-edge's triangle is so close to the
  /// half-edge that it might have touched it before the snapping.
  bool
  isNearlyDegenerate(Index edge) const;

  /// Returns the half-edge from a to b, or no_index if there is none.
  Index
  find(Index a, Index b) const;

  /// Inserts the segment between two points as a constrained edge, which is never
  /// flipped. Returns false if it meets another point or another constrained edge.
  bool
  constrain(Index a, Index b);

private:
  void
  insert(Index point, Index triangle);

  Index
  locate(Index point, Index triangle) const;

  void
  setHalfEdge(Index edge, Index start, Index twin);

  void
  flip(Index edge);

  bool
  isLegal(Index edge) const;

  /// Flips the pending edges, and then the edges around them, until all are locally
  /// Delaunay or constrained.
  void
  legalise();

  int
  orient2d(Index a, Index b, Index c) const
  {
    return exact::orient2d(points_[a], points_[b], points_[c]);
  }

  Index
  apex(Index edge) const
  {
    return to(next(edge));
  }

  std::vector<exact::Point2> points_;
  Index edge_count_ = 3;
  Indices origins_; ///< The origin vertex of each half-edge
  Indices twins_;
  Indices outgoing_; ///< One outgoing half-edge for each vertex
  Indices pending_;
  std::set<std::pair<Index, Index>> constrained_;
};

} // namespace vsa_pcl
