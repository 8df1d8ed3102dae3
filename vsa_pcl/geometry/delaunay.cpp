// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/geometry/delaunay.h>

#include <deque>

namespace vsa_pcl {

Delaunay::Delaunay(const Points2& points) : outgoing_(points.size() + 3, no_index)
{
  constexpr std::int64_t half = 1 << 27;
  Eigen::AlignedBox2d box;
  for (const Eigen::Vector2d& point : points)
    box.extend(point);
  const double scale = 2 * half / std::max(box.sizes().maxCoeff(), 1e-100);
  points_.reserve(outgoing_.size());
  for (const Eigen::Vector2d& point : points) {
    const Eigen::Vector2d scaled = (point - box.center()) * scale;
    points_.push_back({std::llround(scaled.x()), std::llround(scaled.y())});
  }
  points_.insert(points_.end(),
                 {{-4 * half, -2 * half}, {4 * half, -2 * half}, {0, 4 * half}});

  const auto count = static_cast<Index>(points.size());
  origins_.resize(6 * std::size_t{count} + 3);
  twins_.resize(origins_.size(), no_index);
  std::iota(origins_.begin(), origins_.begin() + 3, count);
  for (Index point = 0; point < count; ++point) {
    checkCancelled(point);
    if (const Index triangle = locate(point, halfEdgeCount() / 3 - 1);
        triangle != no_index)
      insert(point, triangle);
  }
}

bool
Delaunay::isOuter(Index triangle) const
{
  const Index* vertices = &origins_[3 * triangle];
  return std::max({vertices[0], vertices[1], vertices[2]}) + 3 >= points_.size();
}

bool
Delaunay::isNearlyDegenerate(Index edge) const
{
  constexpr double min_grid_steps = 3;
  const auto offset = [&](Index point) {
    const exact::Point2& start = points_[from(edge)];
    return Eigen::Vector2d(points_[point][0] - start[0], points_[point][1] - start[1]);
  };
  return distanceFromSegment(offset(apex(edge)), {0, 0}, offset(to(edge))) <
         min_grid_steps;
}

/// Finds the triangle that contains the point, by a visibility walk from `triangle`.
/// Returns no_index if the point coincides with a vertex.
Index
Delaunay::locate(Index point, Index triangle) const
{
  for (Index edge = 3 * triangle, passed = 0; passed < 3; edge = next(edge), ++passed) {
    if (points_[from(edge)] == points_[point])
      return no_index;
    if (orient2d(from(edge), to(edge), point) < 0) {
      if (points_[to(edge)] == points_[point])
        return no_index;
      edge = twins_[edge];
      triangle = edge / 3;
      passed = 0;
    }
  }
  return triangle;
}

inline void
Delaunay::setHalfEdge(Index edge, Index start, Index twin)
{
  origins_[edge] = start;
  outgoing_[start] = edge;
  twins_[edge] = twin;
  if (twin != no_index)
    twins_[twin] = edge;
}

/// Splits the triangle at the point, and restores the Delaunay property. A point on an
/// edge creates a degenerate triangle, which the first flip removes.
void
Delaunay::insert(Index point, Index triangle)
{
  const std::array<Index, 3> firsts{3 * triangle, halfEdgeCount(), halfEdgeCount() + 3};
  std::array<Index, 3> vertices{};
  std::array<Index, 3> outer_twins{};
  std::copy_n(&origins_[3 * triangle], 3, vertices.begin());
  std::copy_n(&twins_[3 * triangle], 3, outer_twins.begin());
  edge_count_ += 6;
  for (std::size_t k = 0; k < 3; ++k) {
    setHalfEdge(firsts[k], vertices[k], outer_twins[k]);
    setHalfEdge(firsts[k] + 1, vertices[(k + 1) % 3], firsts[(k + 1) % 3] + 2);
    setHalfEdge(firsts[k] + 2, point, firsts[(k + 2) % 3] + 1);
    pending_.push_back(firsts[k]);
  }
  // Only the edges opposite the new vertex can be illegal.
  while (!pending_.empty()) {
    const Index edge = pending_.back();
    const Index twin = twins_[edge];
    pending_.pop_back();
    if (isLegal(edge))
      continue;
    flip(edge);
    pending_.push_back(next(next(edge)));
    pending_.push_back(next(twin));
  }
}

/// Replaces an edge with the other diagonal of its two triangles.
inline void
Delaunay::flip(Index edge)
{
  const Index twin = twins_[edge];
  const std::array<Index, 4> quad{
      next(edge), next(next(edge)), next(twin), next(next(twin))};
  std::array<Index, 4> vertices{};
  std::array<Index, 4> outer_twins{};
  for (std::size_t k = 0; k < 4; ++k) {
    vertices[k] = from(quad[k]);
    outer_twins[k] = twins_[quad[k]];
  }
  for (std::size_t k = 0; k < 4; ++k)
    setHalfEdge(quad[k], vertices[(k + 1) % 4], outer_twins[(k + 1) % 4]);
  setHalfEdge(edge, vertices[3], twin);
  setHalfEdge(twin, vertices[1], edge);
}

inline bool
Delaunay::isLegal(Index edge) const
{
  const Index twin = twins_[edge];
  return twin == no_index || !exact::isInCircle(points_[from(edge)],
                                                points_[to(edge)],
                                                points_[apex(edge)],
                                                points_[apex(twin)]);
}

void
Delaunay::legalise()
{
  while (!pending_.empty()) {
    const Index edge = pending_.back();
    const Index twin = twins_[edge];
    pending_.pop_back();
    if (isLegal(edge) || constrained_.count(std::minmax({from(edge), to(edge)})) > 0)
      continue;
    flip(edge);
    pending_.insert(pending_.end(),
                    {next(edge), next(next(edge)), next(twin), next(next(twin))});
  }
}

Index
Delaunay::find(Index a, Index b) const
{
  // The half-edges around a vertex of the super-triangle do not form a closed fan.
  if (a + 3 >= points_.size()) {
    const Index back = b + 3 >= points_.size() ? no_index : find(b, a);
    return back == no_index ? no_index : twins_[back];
  }
  for (Index edge = outgoing_[a]; edge != no_index;) {
    if (to(edge) == b)
      return edge;
    edge = next(twins_[edge]);
    if (edge == outgoing_[a])
      break;
  }
  return no_index;
}

bool
Delaunay::constrain(Index a, Index b)
{
  if (a == b || outgoing_[a] == no_index || outgoing_[b] == no_index)
    return false;
  std::deque<std::pair<Index, Index>> crossed;
  if (find(a, b) == no_index) {
    Index edge = outgoing_[a];
    while (orient2d(a, to(edge), b) < 0 || orient2d(a, apex(edge), b) >= 0)
      edge = next(twins_[edge]);
    // Each crossed half-edge runs from the right of the segment to its left.
    for (edge = next(edge);;) {
      if (orient2d(a, b, from(edge)) == 0 ||
          constrained_.count(std::minmax({from(edge), to(edge)})) > 0)
        return false;
      crossed.emplace_back(from(edge), to(edge));
      edge = twins_[edge];
      if (apex(edge) == b)
        break;
      edge = orient2d(a, b, apex(edge)) > 0 ? next(edge) : next(next(edge));
    }
  }

  // At least one of the crossed edges can always be flipped (Sloan, 1993).
  Indices touched;
  for (; !crossed.empty(); crossed.pop_front()) {
    const Index edge = find(crossed.front().first, crossed.front().second);
    const Index c = apex(edge);
    const Index d = apex(twins_[edge]);
    if (orient2d(c, d, from(edge)) * orient2d(c, d, to(edge)) >= 0) {
      crossed.push_back(crossed.front());
      continue;
    }
    flip(edge);
    for (const Index side : {edge, twins_[edge]})
      touched.insert(touched.end(), {side, next(side), next(next(side))});
    if (orient2d(a, b, c) * orient2d(a, b, d) < 0)
      crossed.emplace_back(c, d);
  }
  constrained_.insert(std::minmax(a, b));
  pending_ = std::move(touched);
  legalise();
  return true;
}

} // namespace vsa_pcl
