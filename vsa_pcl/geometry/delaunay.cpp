// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/delaunay.h>

#include <deque>

namespace vsa_pcl {

Delaunay::Delaunay(const Points2& points) : exits_(points.size() + 3, no_index)
{
  constexpr std::int64_t half = 1 << 27;
  Eigen::AlignedBox2d box;
  for (const Eigen::Vector2d& point : points)
    box.extend(point);
  const double scale = 2 * half / std::max(box.sizes().maxCoeff(), 1e-100);
  points_.reserve(exits_.size());
  for (const Eigen::Vector2d& point : points) {
    const Eigen::Vector2d scaled = (point - box.center()) * scale;
    points_.push_back({std::llround(scaled.x()), std::llround(scaled.y())});
  }
  points_.insert(points_.end(),
                 {{-4 * half, -2 * half}, {4 * half, -2 * half}, {0, 4 * half}});

  const auto count = static_cast<Index>(points.size());
  starts_.resize(6 * std::size_t{count} + 3);
  twins_.resize(starts_.size(), no_index);
  std::iota(starts_.begin(), starts_.begin() + 3, count);
  for (Index point = 0; point < count; ++point)
    if (const Index triangle = locate(point, sideCount() / 3 - 1); triangle != no_index)
      insert(point, triangle);
}

bool
Delaunay::isOuter(Index triangle) const
{
  const Index* corners = &starts_[3 * triangle];
  return std::max({corners[0], corners[1], corners[2]}) + 3 >= points_.size();
}

bool
Delaunay::isGrazed(Index side) const
{
  constexpr double steps = 3;
  const auto arm = [&](Index point) {
    const exact::Point2& start = points_[from(side)];
    return Eigen::Vector2d(points_[point][0] - start[0], points_[point][1] - start[1]);
  };
  return distanceFromSegment(arm(apex(side)), {0, 0}, arm(to(side))) < steps;
}

/// Walks toward the point. No triangle if it is there already.
Index
Delaunay::locate(Index point, Index triangle) const
{
  for (Index side = 3 * triangle, passed = 0; passed < 3; side = next(side), ++passed) {
    if (points_[from(side)] == points_[point])
      return no_index;
    if (turn(from(side), to(side), point) < 0) {
      if (points_[to(side)] == points_[point])
        return no_index;
      side = twins_[side];
      triangle = side / 3;
      passed = 0;
    }
  }
  return triangle;
}

inline void
Delaunay::setSide(Index side, Index start, Index twin)
{
  starts_[side] = start;
  exits_[start] = side;
  twins_[side] = twin;
  if (twin != no_index)
    twins_[twin] = side;
}

/// A point on a side makes a flat triangle, which the first flip removes.
void
Delaunay::insert(Index point, Index triangle)
{
  const std::array<Index, 3> firsts{3 * triangle, sideCount(), sideCount() + 3};
  std::array<Index, 3> corners{};
  std::array<Index, 3> across{};
  std::copy_n(&starts_[3 * triangle], 3, corners.begin());
  std::copy_n(&twins_[3 * triangle], 3, across.begin());
  side_count_ += 6;
  for (std::size_t k = 0; k < 3; ++k) {
    setSide(firsts[k], corners[k], across[k]);
    setSide(firsts[k] + 1, corners[(k + 1) % 3], firsts[(k + 1) % 3] + 2);
    setSide(firsts[k] + 2, point, firsts[(k + 2) % 3] + 1);
    pending_.push_back(firsts[k]);
  }
  // Only the sides that face the new point can be at fault.
  while (!pending_.empty()) {
    const Index side = pending_.back();
    const Index twin = twins_[side];
    pending_.pop_back();
    if (isLegal(side))
      continue;
    flip(side);
    pending_.push_back(next(next(side)));
    pending_.push_back(next(twin));
  }
}

/// The side and its twin become the other diagonal of their two triangles.
inline void
Delaunay::flip(Index side)
{
  const Index twin = twins_[side];
  const std::array<Index, 4> rim{
      next(side), next(next(side)), next(twin), next(next(twin))};
  std::array<Index, 4> corners{};
  std::array<Index, 4> across{};
  for (std::size_t k = 0; k < 4; ++k) {
    corners[k] = from(rim[k]);
    across[k] = twins_[rim[k]];
  }
  for (std::size_t k = 0; k < 4; ++k)
    setSide(rim[k], corners[(k + 1) % 4], across[(k + 1) % 4]);
  setSide(side, corners[3], twin);
  setSide(twin, corners[1], side);
}

inline bool
Delaunay::isLegal(Index side) const
{
  const Index twin = twins_[side];
  return twin == no_index || !exact::isInCircle(points_[from(side)],
                                                points_[to(side)],
                                                points_[apex(side)],
                                                points_[apex(twin)]);
}

void
Delaunay::legalise()
{
  while (!pending_.empty()) {
    const Index side = pending_.back();
    const Index twin = twins_[side];
    pending_.pop_back();
    if (isLegal(side) || fixed_.count(std::minmax({from(side), to(side)})) > 0)
      continue;
    flip(side);
    pending_.insert(pending_.end(),
                    {next(side), next(next(side)), next(twin), next(next(twin))});
  }
}

Index
Delaunay::find(Index a, Index b) const
{
  if (a + 3 >= points_.size()) { // The sides around an extra point form no circle
    const Index back = b + 3 >= points_.size() ? no_index : find(b, a);
    return back == no_index ? no_index : twins_[back];
  }
  for (Index side = exits_[a]; side != no_index;) {
    if (to(side) == b)
      return side;
    side = next(twins_[side]);
    if (side == exits_[a])
      break;
  }
  return no_index;
}

bool
Delaunay::constrain(Index a, Index b)
{
  if (a == b || exits_[a] == no_index || exits_[b] == no_index)
    return false;
  std::deque<std::pair<Index, Index>> crossed;
  if (find(a, b) == no_index) {
    Index side = exits_[a];
    while (turn(a, to(side), b) < 0 || turn(a, apex(side), b) >= 0)
      side = next(twins_[side]);
    // Each crossed side runs from the right of the line to its left.
    for (side = next(side);;) {
      if (turn(a, b, from(side)) == 0 ||
          fixed_.count(std::minmax({from(side), to(side)})) > 0)
        return false;
      crossed.emplace_back(from(side), to(side));
      side = twins_[side];
      if (apex(side) == b)
        break;
      side = turn(a, b, apex(side)) > 0 ? next(side) : next(next(side));
    }
  }

  // One of the crossed sides can always be flipped (Sloan, 1993).
  Indices touched;
  for (; !crossed.empty(); crossed.pop_front()) {
    const Index side = find(crossed.front().first, crossed.front().second);
    const Index c = apex(side);
    const Index d = apex(twins_[side]);
    if (turn(c, d, from(side)) * turn(c, d, to(side)) >= 0) {
      crossed.push_back(crossed.front());
      continue;
    }
    flip(side);
    touched.insert(touched.end(), {side, next(side), next(next(side))});
    if (turn(a, b, c) * turn(a, b, d) < 0)
      crossed.emplace_back(c, d);
  }
  fixed_.insert(std::minmax(a, b));
  pending_ = std::move(touched);
  legalise();
  return true;
}

} // namespace vsa_pcl
