// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/rectangle.h>
#include <vsa_pcl/meshing/building/edge_snapping.h>
#include <vsa_pcl/meshing/building/plan_lines.h>
#include <vsa_pcl/meshing/outline/dominant_direction.h>
#include <vsa_pcl/meshing/outline/free_runs.h>

#include <map>

namespace vsa_pcl::building {
namespace {

/// Lines that stay within this many spacings of each other count as one.
constexpr double same_line = 0.9;
/// A small roof has at most this many points. Its sides are kept at this distance,
/// since a line further off would take much of it away.
constexpr std::size_t small_roof = 60;
constexpr double same_side = 0.3;
/// Two roofs meet if they have points within about this many spacings of each other and
/// of their crease.
constexpr double crease_radius = 2;

/// The slope of a steeper roof gives a reliable direction.
constexpr double min_gradient = 0.15;
/// Walls are more likely, and so cheaper, along the dominant direction.
constexpr double oblique_wall_cost = 1.6;

Eigen::Vector2d
rotatedLeft(const Eigen::Vector2d& direction)
{
  return {-direction.y(), direction.x()};
}

/// Returns the line with the interval that the places span.
PlanLine
spanning(const Line& line, const Points2& places)
{
  PlanLine result{
      line, std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()};
  for (const Eigen::Vector2d& place : places) {
    result.from = std::min(result.from, result.positionOf(place));
    result.to = std::max(result.to, result.positionOf(place));
  }
  return result;
}

class LineFinder {
public:
  LineFinder(const RoofScene& scene, double simplicity)
  : scene_(scene)
  , spacing_(scene.spacing)
  , simplicity_(simplicity)
  , snapper_(scene)
  {
    for (const Roof& roof : scene.roofs)
      for (const Eigen::Vector2d& place : placesOf(roof.points))
        on_roofs_.push_back(place);
    covered_ = findCoverage(on_roofs_, {spacing_, max_roof_gap * spacing_});
    dominant_direction_ = findDirection();
  }

  PlanLines
  run()
  {
    // The most reliable lines come first, since later duplicates are dropped.
    addCreases();
    addGivenEdges();
    std::vector<PlanLine> walls;
    walls.reserve(scene_.walls.size());
    for (const Wall& wall : scene_.walls)
      walls.push_back(traceOf(wall));
    addAll(std::move(walls));
    const bool is_traced = scene_.footprint.empty();
    if (is_traced)
      addAll(edgeLinesOf(covered_, no_index, dominant_direction_, simplicity_));

    PlanLines result;
    Points2 inside = on_roofs_;
    for (const Points2& ring : scene_.footprint)
      inside.insert(inside.end(), ring.begin(), ring.end());
    Eigen::Vector2d along = dominant_direction_;
    for (PlanLine& edge : result.box) {
      edge = spanning({Eigen::Vector2d::Zero(), along}, inside);
      edge.line.through =
          edge.line.outward() * quantile(inside, 1, [&](const auto& place) {
            return edge.line.offset(place);
          });
      if (is_traced)
        snapper_.snap(edge, no_index);
      along = rotatedLeft(along);
    }
    if (is_traced)
      addAll({result.box.begin(), result.box.end()});

    std::vector<PlanLine> edges;
    for (Index r = RoofScene::first_roof; r < scene_.roofs.size(); ++r)
      for (const PlanLine& edge :
           edgeLinesOf(scene_.roofs[r].coverage, r, directionOf(r), simplicity_))
        edges.push_back(edge);
    addAll(std::move(edges));
    for (Index r = RoofScene::first_roof; r < scene_.roofs.size(); ++r)
      if (const Indices& points = scene_.roofs[r].points;
          !points.empty() && points.size() < small_roof)
        addAll(sidesOf(r), same_side);
    // Among sparse points, a notch is mistaken for jitter, so a finer simplification
    // adds its lines too. A superfluous line does no harm: it is just not used.
    if (is_traced)
      addAll(edgeLinesOf(covered_, no_index, dominant_direction_, simplicity_ / 4));
    sortByLength(lines_);
    addLimits();
    result.lines = std::move(lines_);
    return result;
  }

private:
  static void
  sortByLength(std::vector<PlanLine>& lines)
  {
    std::stable_sort(
        lines.begin(), lines.end(), [](const PlanLine& a, const PlanLine& b) {
          return a.length() > b.length();
        });
  }

  Points2
  placesOf(const Indices& points) const
  {
    Points2 places;
    for (const Index i : points)
      places.emplace_back(scene_.points[i].at.head<2>());
    return places;
  }

  /// Returns the dominant direction. The planes give it more precisely than a ragged
  /// border does, so they have more weight.
  Eigen::Vector2d
  findDirection() const
  {
    constexpr double plane_weight = 2;
    Points2 edges;
    const auto add = [&](const Eigen::Vector2d& edge) {
      if (!edge.isZero(0))
        edges.push_back(edge);
    };
    const auto add_strike = [&](const Eigen::Vector2d& uphill, const Indices& points) {
      const Eigen::Vector2d along = rotatedLeft(uphill).normalized();
      add(plane_weight * spanning({{0, 0}, along}, placesOf(points)).length() * along);
    };
    for (const Points2& ring : scene_.footprint)
      for (std::size_t v = 0; v < ring.size(); ++v)
        add(plane_weight * (ring[(v + 1) % ring.size()] - ring[v]));
    for (const Roof& roof : scene_.roofs)
      if (roof.gradient().norm() > min_gradient)
        add_strike(roof.gradient(), roof.points);
    for (const Wall& wall : scene_.walls)
      add_strike(wall.normal, wall.points);
    for (const std::vector<Surfel>& ring : covered_.rings) {
      const Contour contour = makeContour(ring, spacing_, 1);
      for (const Run& run : fitRuns(contour, 0, contour.surfels.size() - 1, {0, 0}, 0))
        add(run.line.along *
            (contour.surfels[run.last].at - contour.surfels[run.first].at).norm());
    }
    // A small roof's border mostly shows the scan pattern, so the minimum-area
    // rectangle counts too.
    const std::array<Eigen::Vector2d, 4> corners = findSmallestRectangle(on_roofs_);
    add(corners[1] - corners[0]);
    add(corners[2] - corners[1]);
    return findDominantDirection(std::move(edges));
  }

  /// Returns the dominant direction for one roof. A wing may be oblique to the
  /// building, and its slope then gives its direction.
  Eigen::Vector2d
  directionOf(Index roof) const
  {
    constexpr double same_sine = 0.1;
    const Eigen::Vector2d own = scene_.roofs[roof].gradient();
    return own.norm() > min_gradient &&
                   std::abs(cross(alongDominantDirection(dominant_direction_, own),
                                  own)) > same_sine * own.norm()
               ? own.normalized()
               : dominant_direction_;
  }

  void
  addCreases()
  {
    const double radius = crease_radius * spacing_;
    using Contact = std::pair<Edge, Eigen::Vector2d>;
    const auto findContacts = [&](Index own, Buffer<Contact>& some) {
      const RoofScene::Point& point = scene_.points[own];
      if (point.kind == RoofScene::on_roof)
        scene_.tree.visitNear(point.at.head<2>(), 1.5 * radius, [&](Index i) {
          const RoofScene::Point& other = scene_.points[i];
          if (other.kind != RoofScene::on_roof || other.roof <= point.roof)
            return;
          const Roof& a = scene_.roofs[point.roof];
          const Roof& b = scene_.roofs[other.roof];
          const Eigen::Vector2d middle = (point.at + other.at).head<2>() / 2;
          if (std::abs(a.heightAt(middle) - b.heightAt(middle)) <
              radius * (a.gradient() - b.gradient()).norm())
            some.push_back({{point.roof, other.roof}, middle});
        });
    };
    std::map<Edge, Points2> contacts;
    for (const auto& [pair, place] :
         collect<Contact>(scene_.points.size(), min_parallel_items / 4, findContacts))
      contacts[pair].push_back(place);
    for (const auto& [pair, places] : contacts) {
      const Roof& a = scene_.roofs[pair.first];
      const Roof& b = scene_.roofs[pair.second];
      lines_.push_back(spanning(whereEqual(a, b, places[0]), places));
      lines_.back().wall_cost = oblique_wall_cost;
    }
    crease_count_ = lines_.size();
  }

  void
  addGivenEdges()
  {
    for (const Points2& ring : scene_.footprint)
      for (std::size_t v = 0; v < ring.size(); ++v) {
        const Eigen::Vector2d step = ring[(v + 1) % ring.size()] - ring[v];
        lines_.push_back({{ring[v], step.normalized()}, 0, step.norm(), 1, true});
      }
  }

  /// Returns the line on which two roofs have the same height. They must not
  /// be parallel.
  static Line
  whereEqual(const Roof& a, const Roof& b, const Eigen::Vector2d& near)
  {
    const Eigen::Vector2d rise = a.gradient() - b.gradient();
    return {near - (a.heightAt(near) - b.heightAt(near)) / rise.squaredNorm() * rise,
            rotatedLeft(rise).normalized()};
  }

  /// Aligns a line with the dominant direction, if that moves its ends by at most
  /// `max_shift`. Otherwise it raises the line's cost.
  void
  align(PlanLine& edge, double max_shift) const
  {
    constexpr double max_sine = 0.35;
    const Eigen::Vector2d axis =
        alongDominantDirection(dominant_direction_, edge.line.along);
    const double sine = std::abs(cross(axis, edge.line.along));
    const double half = edge.length() / 2;
    if (sine < max_sine && sine * half <= max_shift)
      edge = {{edge.at(edge.from + half), axis}, -half, half, edge.wall_cost};
    else
      edge.wall_cost *= oblique_wall_cost;
  }

  PlanLine
  traceOf(const Wall& wall) const
  {
    const Points2 places = placesOf(wall.points);
    const Eigen::Vector2d sum =
        std::accumulate(places.begin(), places.end(), Eigen::Vector2d(0, 0));
    PlanLine trace = spanning({sum / places.size(), rotatedLeft(wall.normal)}, places);
    trace.wall_cost = scanned_wall_cost;
    align(trace, spacing_ / 2);
    return trace;
  }

  /// Returns the lines of the simplified borders of one roof, or of all together
  /// if `roof` is no_index.
  std::vector<PlanLine>
  edgeLinesOf(const Coverage& coverage,
              Index roof,
              const Eigen::Vector2d& direction,
              double simplicity) const
  {
    std::vector<PlanLine> edges;
    for (const std::vector<Surfel>& ring : coverage.rings) {
      const Contour contour = makeContour(ring, spacing_, simplicity);
      for (const Run& run :
           fitRuns(contour, 0, contour.surfels.size() - 1, direction, 0)) {
        PlanLine edge = spanning(
            run.line, {contour.surfels[run.first].at, contour.surfels[run.last].at});
        if (edge.length() < spacing_)
          continue;
        align(edge, spacing_);
        snapper_.snap(edge, roof);
        edges.push_back(edge);
      }
    }
    return edges;
  }

  /// The rectangle around a small roof, whose border has too few points to show sides.
  std::vector<PlanLine>
  sidesOf(Index roof) const
  {
    const Points2 places = placesOf(scene_.roofs[roof].points);
    std::vector<PlanLine> sides;
    for (Eigen::Vector2d along = directionOf(roof); sides.size() < 4;
         along = rotatedLeft(along)) {
      PlanLine& side =
          sides.emplace_back(spanning({Eigen::Vector2d::Zero(), along}, places));
      side.line.through = side.line.outward() *
                          (spacing_ / 4 + quantile(places, 1, [&](const auto& place) {
                             return side.line.offset(place);
                           }));
    }
    return sides;
  }

  /// Adds lines, longest first. A line that nearly coincides with an existing one only
  /// extends that one's interval.
  void
  addAll(std::vector<PlanLine> lines, double same = same_line)
  {
    sortByLength(lines);
    for (const PlanLine& next : lines) {
      const Points2 ends{next.at(next.from), next.at(next.to)};
      const auto is_collinear = [&](const PlanLine& known) {
        return std::max(std::abs(known.line.offset(ends[0])),
                        std::abs(known.line.offset(ends[1]))) < same * spacing_ &&
               std::abs(cross(known.line.along, next.line.along)) < 0.5;
      };
      const auto is_beside = [&](const PlanLine& known) {
        const PlanLine own = spanning(known.line, ends);
        return is_collinear(known) && own.from > known.from - 2 * spacing_ &&
               own.to < known.to + 2 * spacing_;
      };
      // A crease is located by its roofs alone, and says nothing about a wall further
      // on, so it is never extended.
      const auto walls = lines_.begin() + crease_count_;
      if (std::any_of(lines_.begin(), walls, is_beside))
        continue;
      if (const auto known = std::find_if(walls, lines_.end(), is_collinear);
          known == lines_.end())
        lines_.push_back(next);
      else {
        known->from = std::min(known->from, spanning(known->line, ends).from);
        known->to = std::max(known->to, spanning(known->line, ends).to);
      }
    }
  }

  /// Adds the lines at which a slightly extended roof would reach the lowest eaves or
  /// the ceiling.
  void
  addLimits()
  {
    const Roof lowest{{{0, 0, scene_.lowestEaves()}}};
    for (const Roof& roof : scene_.roofs)
      for (const Roof* horizontal : {&lowest, &scene_.roofs[RoofScene::ceiling]}) {
        const Points2 places = placesOf(roof.points);
        if (std::any_of(
                places.begin(), places.end(), [&](const Eigen::Vector2d& place) {
                  return std::abs(roof.heightAt(place) - horizontal->heightAt(place)) <
                         crease_radius * spacing_ * roof.gradient().norm();
                })) {
          lines_.push_back(spanning(whereEqual(roof, *horizontal, places[0]), places));
          lines_.back().wall_cost = oblique_wall_cost;
        }
      }
  }

  const RoofScene& scene_;
  double spacing_;
  double simplicity_;
  EdgeSnapper snapper_;
  Points2 on_roofs_;
  Coverage covered_; ///< The coverage of all roofs together
  Eigen::Vector2d dominant_direction_;
  std::vector<PlanLine> lines_;
  std::size_t crease_count_ = 0; ///< The creases come first in lines_
};

} // namespace

PlanLines
findPlanLines(const RoofScene& scene, double simplicity)
{
  return LineFinder(scene, simplicity).run();
}

} // namespace vsa_pcl::building
