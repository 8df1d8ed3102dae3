// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/rectangle.h>
#include <vsa_pcl/meshing/building/plan_lines.h>
#include <vsa_pcl/meshing/outline/free_runs.h>
#include <vsa_pcl/meshing/outline/main_direction.h>

#include <map>

namespace vsa_pcl::building {
namespace {

// In spacings:
/// Lines that are so near each other along a stretch are one.
constexpr double same_line = 0.9;
/// Two roofs meet if they have points so near each other, and so near their crease.
constexpr double crease_reach = 2;
/// Eaves stand out so far from their wall, at the most.
constexpr double overhang = 2;

/// A roof that is steeper tells its direction well.
constexpr double telling_gradient = 0.15;
/// Walls are likelier where points stand on them, and along the main direction.
constexpr double seen_price = 0.5;
constexpr double askew_price = 1.6;

Eigen::Vector2d
turnedLeft(const Eigen::Vector2d& direction)
{
  return {-direction.y(), direction.x()};
}

/// With the stretch that the places span.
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
  LineFinder(const Roofscape& scape, double simplicity)
  : scape_(scape)
  , spacing_(scape.spacing)
  , simplicity_(simplicity)
  {
    for (const Roof& roof : scape.roofs)
      for (const Eigen::Vector2d& place : placesOf(roof.points))
        on_roofs_.push_back(place);
    plan_ = findFootprint(on_roofs_, {spacing_, widest_roof_gap * spacing_});
    main_direction_ = findDirection();
    markWallPoints();
  }

  PlanLines
  run()
  {
    // Later lines give way to earlier ones, which are surer.
    addCreases();
    std::vector<PlanLine> walls;
    walls.reserve(scape_.walls.size());
    for (const Wall& wall : scape_.walls)
      walls.push_back(traceOf(wall));
    addAll(std::move(walls));
    addAll(sidesOf(plan_, no_index, main_direction_, simplicity_));

    PlanLines result;
    Eigen::Vector2d along = main_direction_;
    for (PlanLine& side : result.box) {
      side = spanning({Eigen::Vector2d::Zero(), along}, on_roofs_);
      side.line.through =
          side.line.outward() * quantile(on_roofs_, 1, [&](const auto& place) {
            return side.line.offset(place);
          });
      settle(side, no_index);
      along = turnedLeft(along);
    }
    addAll({result.box.begin(), result.box.end()});

    std::vector<PlanLine> sides;
    for (Index r = Roofscape::first_roof; r < scape_.roofs.size(); ++r)
      for (const PlanLine& side :
           sidesOf(scape_.roofs[r].footprint, r, directionOf(r), simplicity_))
        sides.push_back(side);
    addAll(std::move(sides));
    // Among sparse points a notch passes for a ragged side. A line too many is only not
    // used.
    addAll(sidesOf(plan_, no_index, main_direction_, simplicity_ / 4));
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
      places.emplace_back(scape_.points[i].at.head<2>());
    return places;
  }

  /// The planes tell it better than any ragged border, so they count for more.
  Eigen::Vector2d
  findDirection() const
  {
    constexpr double plane_weight = 2;
    Points2 sides;
    const auto add = [&](const Eigen::Vector2d& side) {
      if (!side.isZero(0))
        sides.push_back(side);
    };
    const auto add_level = [&](const Eigen::Vector2d& uphill, const Indices& points) {
      const Eigen::Vector2d along = turnedLeft(uphill).normalized();
      add(plane_weight * spanning({{0, 0}, along}, placesOf(points)).length() * along);
    };
    for (const Roof& roof : scape_.roofs)
      if (roof.gradient().norm() > telling_gradient)
        add_level(roof.gradient(), roof.points);
    for (const Wall& wall : scape_.walls)
      add_level(wall.normal, wall.points);
    for (const std::vector<Surfel>& ring : plan_.rings) {
      const Contour contour = makeContour(ring, spacing_, 1);
      for (const Run& run : fitRuns(contour, 0, contour.surfels.size() - 1, {0, 0}, 0))
        add(run.line.along *
            (contour.surfels[run.last].at - contour.surfels[run.first].at).norm());
    }
    // A small roof's border is mostly that of the scan's pattern.
    const std::array<Eigen::Vector2d, 4> corners = findSmallestRectangle(on_roofs_);
    add(corners[1] - corners[0]);
    add(corners[2] - corners[1]);
    return findMainDirection(std::move(sides));
  }

  /// A wing may stand askew, and its slope tells so.
  Eigen::Vector2d
  directionOf(Index roof) const
  {
    constexpr double same_sine = 0.1;
    const Eigen::Vector2d own = scape_.roofs[roof].gradient();
    return own.norm() > telling_gradient &&
                   std::abs(cross(alongMainDirection(main_direction_, own), own)) >
                       same_sine * own.norm()
               ? own.normalized()
               : main_direction_;
  }

  /// Strays count too, if they hang well below a roof and above the ground.
  void
  markWallPoints()
  {
    const double clearance = std::max(spacing_ / 2, 2 * scape_.tolerance);
    for (const Roofscape::Point& point : scape_.points) {
      bool is_on_wall = point.kind == Roofscape::on_wall;
      if (point.kind == Roofscape::stray &&
          point.at.z() > scape_.levelOf(Roofscape::outside) + clearance)
        scape_.tree.visitNear(point.at.head<2>(), overhang * spacing_, [&](Index i) {
          const Roofscape::Point& other = scape_.points[i];
          // Beyond a ridge, the plane alone would pass over a dormer.
          is_on_wall =
              is_on_wall ||
              (other.kind == Roofscape::on_roof &&
               std::min(other.at.z(),
                        scape_.roofs[other.roof].heightAt(point.at.head<2>())) >
                   point.at.z() + clearance);
        });
      is_on_wall_.push_back(is_on_wall);
    }
  }

  void
  addCreases()
  {
    const double reach = crease_reach * spacing_;
    std::map<std::pair<Index, Index>, Points2> meetings;
    for (const Roofscape::Point& point : scape_.points)
      if (point.kind == Roofscape::on_roof)
        scape_.tree.visitNear(point.at.head<2>(), 1.5 * reach, [&](Index i) {
          const Roofscape::Point& other = scape_.points[i];
          if (other.kind != Roofscape::on_roof || other.roof <= point.roof)
            return;
          const Roof& a = scape_.roofs[point.roof];
          const Roof& b = scape_.roofs[other.roof];
          const Eigen::Vector2d middle = (point.at + other.at).head<2>() / 2;
          if (std::abs(a.heightAt(middle) - b.heightAt(middle)) <
              reach * (a.gradient() - b.gradient()).norm())
            meetings[{point.roof, other.roof}].push_back(middle);
        });
    for (const auto& [pair, places] : meetings) {
      const Roof& a = scape_.roofs[pair.first];
      const Roof& b = scape_.roofs[pair.second];
      lines_.push_back(spanning(whereEqual(a, b, places[0]), places));
      lines_.back().price = askew_price;
    }
    crease_count_ = lines_.size();
  }

  /// Where two roofs that are not parallel have the same height.
  static Line
  whereEqual(const Roof& a, const Roof& b, const Eigen::Vector2d& near)
  {
    const Eigen::Vector2d rise = a.gradient() - b.gradient();
    return {near - (a.heightAt(near) - b.heightAt(near)) / rise.squaredNorm() * rise,
            turnedLeft(rise).normalized()};
  }

  /// Turns a line to the main direction, if that moves its ends by no more than this.
  void
  align(PlanLine& side, double most_shift) const
  {
    constexpr double most_sine = 0.35;
    const Eigen::Vector2d axis = alongMainDirection(main_direction_, side.line.along);
    const double sine = std::abs(cross(axis, side.line.along));
    const double half = side.length() / 2;
    if (sine < most_sine && sine * half <= most_shift)
      side = {{side.at(side.from + half), axis}, -half, half, side.price};
    else
      side.price *= askew_price;
  }

  PlanLine
  traceOf(const Wall& wall) const
  {
    const Points2 places = placesOf(wall.points);
    const Eigen::Vector2d sum =
        std::accumulate(places.begin(), places.end(), Eigen::Vector2d(0, 0));
    PlanLine trace = spanning({sum / places.size(), turnedLeft(wall.normal)}, places);
    trace.price = seen_price;
    align(trace, spacing_ / 2);
    return trace;
  }

  /// Of one roof, or with no_index of all.
  std::vector<PlanLine>
  sidesOf(const Footprint& footprint,
          Index roof,
          const Eigen::Vector2d& direction,
          double simplicity) const
  {
    std::vector<PlanLine> sides;
    for (const std::vector<Surfel>& ring : footprint.rings) {
      const Contour contour = makeContour(ring, spacing_, simplicity);
      for (const Run& run :
           fitRuns(contour, 0, contour.surfels.size() - 1, direction, 0)) {
        PlanLine side = spanning(
            run.line, {contour.surfels[run.first].at, contour.surfels[run.last].at});
        if (side.length() < spacing_)
          continue;
        align(side, spacing_);
        settle(side, roof);
        sides.push_back(side);
      }
    }
    return sides;
  }

  /// The position along and the offset of the points beside a stretch that `counts`.
  template <typename Counts>
  Points2
  findBeside(const PlanLine& side, double reach, const Counts& counts) const
  {
    Points2 found;
    scape_.tree.visitNear(
        side.at((side.from + side.to) / 2), side.length() / 2 + reach, [&](Index i) {
          const Eigen::Vector2d place = scape_.points[i].at.head<2>();
          const Eigen::Vector2d own(side.positionOf(place), side.line.offset(place));
          if (counts(i) && own.x() >= side.from && own.x() <= side.to &&
              std::abs(own.y()) < reach)
            found.push_back(own);
        });
    return found;
  }

  /// Moves a side of a roof onto the points of its wall, or else to where the roof
  /// ends.
  void
  settle(PlanLine& side, Index roof) const
  {
    constexpr std::size_t fewest_on_wall = 3;
    const auto y = [](const Eigen::Vector2d& point) { return point.y(); };
    Points2 edge = findBeside(side, 1.5 * spacing_, [&](Index i) {
      const Roofscape::Point& point = scape_.points[i];
      return roof == no_index ? point.kind == Roofscape::on_roof : point.roof == roof;
    });
    if (!edge.empty()) {
      // The outermost row of points lies in the middle of the strip that it stands for.
      const double row = std::sqrt(scape_.area / on_roofs_.size());
      std::sort(edge.begin(), edge.end(), [&](const auto& a, const auto& b) {
        return y(a) > y(b);
      });
      edge.resize(
          std::clamp<std::size_t>(std::lround(side.length() / row), 1, edge.size()));
      double offset = row / 2;
      for (const Eigen::Vector2d& point : edge)
        offset += y(point) / edge.size();
      side.line.through += offset * side.line.outward();
    }

    const Points2 wall =
        findBeside(side, overhang * spacing_, [&](Index i) { return is_on_wall_[i]; });
    const auto spread = [&](int axis) {
      const auto of = [axis](const Eigen::Vector2d& point) { return point[axis]; };
      return quantile(wall, 0.8, of) - quantile(wall, 0.2, of);
    };
    // Those of another wall, which meets this one, run across it.
    if (wall.size() >= fewest_on_wall &&
        spread(0) > std::max(3 * spread(1), spacing_)) {
      side.line.through += quantile(wall, 0.5, y) * side.line.outward();
      side.price *= seen_price;
    }
  }

  /// A line that is there already stands for those that run along it, and grows with
  /// them.
  void
  addAll(std::vector<PlanLine> lines)
  {
    sortByLength(lines);
    for (const PlanLine& next : lines) {
      const Points2 ends{next.at(next.from), next.at(next.to)};
      const auto serves = [&](const PlanLine& known) {
        return std::max(std::abs(known.line.offset(ends[0])),
                        std::abs(known.line.offset(ends[1]))) < same_line * spacing_ &&
               std::abs(cross(known.line.along, next.line.along)) < 0.5;
      };
      const auto is_beside = [&](const PlanLine& known) {
        const PlanLine own = spanning(known.line, ends);
        return serves(known) && own.from > known.from - 2 * spacing_ &&
               own.to < known.to + 2 * spacing_;
      };
      // A crease is placed by its roofs alone, and tells nothing of a wall further on.
      const auto walls = lines_.begin() + crease_count_;
      if (std::any_of(lines_.begin(), walls, is_beside))
        continue;
      if (const auto known = std::find_if(walls, lines_.end(), serves);
          known == lines_.end())
        lines_.push_back(next);
      else {
        known->from = std::min(known->from, spanning(known->line, ends).from);
        known->to = std::max(known->to, spanning(known->line, ends).to);
      }
    }
  }

  /// Where a roof that is drawn out a little would leave the heights that are allowed.
  void
  addLimits()
  {
    const Roof lowest{{{0, 0, scape_.lowestEaves()}}};
    for (const Roof& roof : scape_.roofs)
      for (const Roof* level : {&lowest, &scape_.roofs[Roofscape::ceiling]}) {
        const Points2 places = placesOf(roof.points);
        if (std::any_of(
                places.begin(), places.end(), [&](const Eigen::Vector2d& place) {
                  return std::abs(roof.heightAt(place) - level->heightAt(place)) <
                         crease_reach * spacing_ * roof.gradient().norm();
                })) {
          lines_.push_back(spanning(whereEqual(roof, *level, places[0]), places));
          lines_.back().price = askew_price;
        }
      }
  }

  const Roofscape& scape_;
  double spacing_;
  double simplicity_;
  Points2 on_roofs_;
  Footprint plan_; ///< Of all roofs together
  Eigen::Vector2d main_direction_;
  std::vector<bool> is_on_wall_;
  std::vector<PlanLine> lines_;
  std::size_t crease_count_ = 0; ///< They come first
};

} // namespace

PlanLines
findPlanLines(const Roofscape& scape, double simplicity)
{
  return LineFinder(scape, simplicity).run();
}

} // namespace vsa_pcl::building
