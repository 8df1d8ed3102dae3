// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/exact.h>
#include <vsa_pcl/geometry/plane_basis.h>

#include <set>

namespace vsa_pcl {

/// The Delaunay triangulation of points in a plane, inside a large triangle of three
/// more. The points are rounded to a grid of 2^28 steps, on which all tests are exact.
///
/// Triangle t has the sides 3t, 3t + 1 and 3t + 2, which run anticlockwise.
class Delaunay {
public:
  /// It is quick if each point is near the one before. Of equal points, it takes the
  /// first.
  explicit Delaunay(const Points2& points);

  Index
  sideCount() const
  {
    return side_count_;
  }

  static Index
  next(Index side)
  {
    return side % 3 == 2 ? side - 2 : side + 1;
  }

  Index
  from(Index side) const
  {
    return starts_[side];
  }

  Index
  to(Index side) const
  {
    return starts_[next(side)];
  }

  /// The same edge in the triangle across it, or no_index on the large triangle.
  Index
  twin(Index side) const
  {
    return twins_[side];
  }

  /// Whether a corner of the triangle is one of the three extra points.
  bool
  isOuter(Index triangle) const;

  /// Whether the triangle's third corner is so near the side that, without the
  /// rounding, it might touch it.
  bool
  isGrazed(Index side) const;

  /// The side from a to b, or no_index.
  Index
  find(Index a, Index b) const;

  /// Makes the line between two points an edge, for good. False if it meets another
  /// point or such an edge.
  bool
  constrain(Index a, Index b);

private:
  void
  insert(Index point, Index triangle);

  Index
  locate(Index point, Index triangle) const;

  void
  setSide(Index side, Index start, Index twin);

  void
  flip(Index side);

  bool
  isLegal(Index side) const;

  /// Flips the pending sides, and those around them, until they are Delaunay.
  void
  legalise();

  int
  turn(Index a, Index b, Index c) const
  {
    return exact::turn(points_[a], points_[b], points_[c]);
  }

  Index
  apex(Index side) const
  {
    return to(next(side));
  }

  std::vector<exact::Point2> points_;
  Index side_count_ = 3;
  Indices starts_;
  Indices twins_;
  Indices exits_; ///< For each point, a side that starts there
  Indices pending_;
  std::set<std::pair<Index, Index>> fixed_;
};

} // namespace vsa_pcl
