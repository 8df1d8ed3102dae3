// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/clipping.h>

#include <boost/polygon/polygon.hpp>

#include <map>

namespace vsa_pcl {
namespace {

namespace bp = boost::polygon;
using Point = bp::point_data<int>;

/// The step of the integer grid on which rings are clipped. The scene fills a quarter
/// of the grid's range.
constexpr double grid_step = 1.0 / (1 << 26);
/// Rounding to the grid moves a point less than this from its edge.
constexpr double grid_error = 4 * grid_step;

Point
toGrid(const Eigen::Vector2d& at)
{
  constexpr double range = 8;
  const Eigen::Vector2d place = at.cwiseMax(-range).cwiseMin(range) / grid_step;
  return {static_cast<int>(std::lround(place.x())),
          static_cast<int>(std::lround(place.y()))};
}

/// Finds the input edge of which a clipped edge is a part.
class SourceEdges {
public:
  explicit SourceEdges(const std::vector<Outline>& rings) : rings_(rings)
  {
    for (Index r = 0; r < rings.size(); ++r)
      for (Index s = 0; s < rings[r].size(); ++s)
        starting_at_.emplace(toGrid(rings[r][s].start), std::pair(r, s));
  }

  OutlineEdge
  find(const Eigen::Vector2d& from, const Eigen::Vector2d& to) const
  {
    const auto contains = [&](const Outline& ring, std::size_t s) {
      return distanceFromSegment((from + to) / 2, ring[s].start, endOf(ring, s)) <
                 grid_error &&
             (to - from).dot(endOf(ring, s) - ring[s].start) > 0;
    };
    if (const auto same = starting_at_.find(toGrid(from)); same != starting_at_.end())
      if (const auto [r, s] = same->second; contains(rings_[r], s))
        return rings_[r][s];
    for (const Outline& ring : rings_)
      for (std::size_t s = 0; s < ring.size(); ++s)
        if (contains(ring, s))
          return {from, ring[s].neighbour, ring[s].snap_radius, ring[s].seam};
    return {from};
  }

private:
  const std::vector<Outline>& rings_;
  std::map<Point, std::pair<Index, Index>> starting_at_;
};

/// Removes the vertices that are collinear with their neighbours, within the
/// grid's error.
void
removeCollinearVertices(Points2& ring)
{
  for (std::size_t i = 0, unchanged = 0; ring.size() >= 3 && unchanged < ring.size();) {
    const Eigen::Vector2d before = ring[(i + ring.size() - 1) % ring.size()] - ring[i];
    const Eigen::Vector2d after = ring[(i + 1) % ring.size()] - ring[i];
    if (std::abs(cross(before, after)) <= grid_error * (before.norm() + after.norm())) {
      ring.erase(ring.begin() + i);
      i = (i + ring.size() - 1) % ring.size();
      unchanged = 0;
    }
    else {
      i = (i + 1) % ring.size();
      ++unchanged;
    }
  }
}

/// Converts a clipped ring to an outline, whose area gets the sign of `orientation`.
/// The result is empty for a sliver.
template <typename Ring>
Outline
toOutline(const Ring& ring,
          double orientation,
          const SourceEdges& sources,
          double sliver_width)
{
  Points2 vertices;
  for (const Point& point : ring)
    vertices.emplace_back(grid_step * point.x(), grid_step * point.y());
  removeCollinearVertices(vertices);
  if (orientation * areaOf(vertices) < 0)
    std::reverse(vertices.begin(), vertices.end());
  Outline outline;
  double length = 0;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Eigen::Vector2d& end = vertices[(i + 1) % vertices.size()];
    outline.push_back(sources.find(vertices[i], end));
    length += (end - vertices[i]).norm();
  }
  return 2 * std::abs(areaOf(vertices)) > sliver_width * length ? outline : Outline();
}

} // namespace

std::vector<Outline>
clipByWinding(const std::vector<Outline>& rings, double sliver_width)
{
  bp::polygon_set_data<int> area;
  for (const Outline& ring : rings) {
    std::vector<Point> points;
    for (const OutlineEdge& edge : ring)
      points.push_back(toGrid(edge.start));
    if (points.size() >= 3)
      area.insert_vertex_sequence(
          points.begin(), points.end(), bp::COUNTERCLOCKWISE, false);
  }
  std::vector<bp::polygon_with_holes_data<int>> components;
  area.get(components);

  const SourceEdges sources(rings);
  std::vector<Outline> outlines;
  for (const auto& component : components) {
    Outline outer = toOutline(component, 1, sources, sliver_width);
    if (outer.empty())
      continue;
    outlines.push_back(std::move(outer));
    for (auto hole = component.begin_holes(); hole != component.end_holes(); ++hole)
      if (Outline inner = toOutline(*hole, -1, sources, 0); !inner.empty())
        outlines.push_back(std::move(inner));
  }
  return outlines;
}

} // namespace vsa_pcl
