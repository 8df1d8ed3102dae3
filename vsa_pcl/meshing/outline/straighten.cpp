// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/main_direction.h>
#include <vsa_pcl/meshing/outline/straighten.h>

#include <optional>

namespace vsa_pcl {
namespace {

/// The surface goes on beyond its last points, by up to so many spacings.
constexpr double widest_margin = 0.5;
/// In error bounds: how far from the contour two lines may meet to make a corner.
constexpr double corner_bounds = 2;
/// How far a corner may move to meet that of another primitive.
constexpr double reach_bounds = 3;
/// A dent may be deeper than a bump is high, since it can be a chance gap in the
/// points.
constexpr double dent_bounds = 1.7;
/// A bevel stays if the corner in its place would be a spike.
constexpr double acute_cosine = 0.3;
/// A side turns to the main direction by no more than this angle, and so many error
/// bounds.
constexpr double aligning_sine = 0.45;
constexpr double aligning_bounds = 1.5;

class Straightener {
public:
  Straightener(const Contour& contour, const Eigen::Vector2d& main_direction)
  : contour_(contour)
  , main_direction_(main_direction)
  {}

  Outline
  run()
  {
    Index next = 0;
    for (const Run& crease : contour_.creases) {
      addFreeRuns(next, crease.first);
      runs_.push_back(crease);
      next = crease.last;
    }
    addFreeRuns(next, contour_.surfels.size() - 1);
    while (removeBevel())
      ;
    Outline outline;
    for (std::size_t r = 0; r < runs_.size(); ++r)
      addCorner(before(r), runs_[r], outline);
    return outline;
  }

private:
  const Eigen::Vector2d&
  at(Index surfel) const
  {
    return contour_.surfels[surfel].at;
  }

  const Run&
  before(std::size_t run) const
  {
    return runs_[(run + runs_.size() - 1) % runs_.size()];
  }

  /// The surfel between the ends that is furthest from their chord, or none if all are
  /// within their error bounds of it.
  Index
  findBreak(Index first, Index last) const
  {
    std::pair<double, Index> furthest{-1, no_index};
    bool is_needed = false;
    for (Index i = first + 1; i < last; ++i) {
      const double distance = distanceFromSegment(at(i), at(first), at(last));
      is_needed = is_needed || distance >= contour_.error_bounds[i];
      furthest = std::max(furthest, {distance, i});
    }
    return is_needed ? furthest.second : no_index;
  }

  /// The least-squares line of a stretch of the contour.
  Line
  fit(Index first, Index last) const
  {
    double length = 0;
    Eigen::Vector2d sum = Eigen::Vector2d::Zero();
    Eigen::Matrix2d squares = Eigen::Matrix2d::Zero();
    for (Index i = first; i < last; ++i) {
      const Eigen::Vector2d step = at(i + 1) - at(i);
      const Eigen::Vector2d middle = at(i) + step / 2 - at(first);
      length += step.norm();
      sum += step.norm() * middle;
      squares +=
          step.norm() * (middle * middle.transpose() + step * step.transpose() / 12);
    }
    squares -= sum * sum.transpose() / length;
    const double angle =
        std::atan2(2 * squares(0, 1), squares(0, 0) - squares(1, 1)) / 2;
    const Eigen::Vector2d along(std::cos(angle), std::sin(angle));
    return {at(first) + sum / length,
            along.dot(at(last) - at(first)) < 0 ? -along : along};
  }

  /// How far the stretch strays from one line, in error bounds.
  double
  crookednessOf(Index first, Index last) const
  {
    const Line line = fit(first, last);
    double most = 0;
    double progress = line.along.dot(at(first));
    for (Index i = first; i <= last; ++i) {
      progress = std::max(progress, line.along.dot(at(i)));
      const double offset = line.offset(at(i));
      // The tip of a dent counts no deeper than a surfel beside it.
      const double dent =
          -std::max(offset,
                    std::min(line.offset(at(i == first ? i + 1 : i - 1)),
                             line.offset(at(i == last ? i - 1 : i + 1))));
      const double astray = std::max(
          {offset, dent / dent_bounds, (progress - line.along.dot(at(i))) / 2});
      most = std::max(most, astray / (contour_.error_bounds[i] + 1e-100));
    }
    return most;
  }

  /// Splits the stretch as Douglas and Peucker do, and joins again what one line fits.
  void
  addFreeRuns(Index first, Index last)
  {
    Indices breaks{first};
    for (Indices ends{last}; first < last && !ends.empty();) {
      if (const Index surfel = findBreak(breaks.back(), ends.back());
          surfel != no_index)
        ends.push_back(surfel);
      else {
        breaks.push_back(ends.back());
        ends.pop_back();
      }
    }

    std::vector<double> costs(breaks.size(), 1); // Of removing each break
    const auto price = [&](std::size_t b) {
      if (b > 0 && b + 1 < breaks.size())
        costs[b] = crookednessOf(breaks[b - 1], breaks[b + 1]);
    };
    for (std::size_t b = 0; b < breaks.size(); ++b)
      price(b);
    while (true) {
      const auto b = std::min_element(costs.begin(), costs.end()) - costs.begin();
      if (costs[b] >= 1)
        break;
      breaks.erase(breaks.begin() + b);
      costs.erase(costs.begin() + b);
      price(b - 1);
      price(b);
    }
    for (std::size_t b = 1; b < breaks.size(); ++b)
      runs_.push_back(makeRun(breaks[b - 1], breaks[b]));
  }

  /// The points fall short of the true edge, so the line moves out to the outer ones.
  Run
  makeRun(Index first, Index last) const
  {
    constexpr double share = 0.85;
    Run run{first, last, fit(first, last)};
    const Eigen::Vector2d aligned = alongMainDirection(main_direction_, run.line.along);
    if (const double sine = std::abs(cross(aligned, run.line.along));
        !main_direction_.isZero(0) && sine < aligning_sine &&
        sine * (at(last) - at(first)).norm() <
            aligning_bounds *
                std::min(contour_.error_bounds[first], contour_.error_bounds[last]))
      run.line.along = aligned;
    std::vector<double> margins;
    for (Index i = first; i <= last; ++i)
      margins.push_back(std::min({run.line.offset(at(i)),
                                  widest_margin * contour_.surfels[i].spacing,
                                  contour_.error_bounds[i]}));
    std::sort(margins.begin(), margins.end());
    run.line.through +=
        margins[static_cast<std::size_t>(share * margins.size())] * run.line.outward();
    return run;
  }

  /// The distance of a point from the stretch from the end of one run to the start of a
  /// later one, in error bounds.
  double
  distanceFrom(const Run& from, const Run& to, const Eigen::Vector2d& point) const
  {
    const Index count = contour_.surfels.size() - 1;
    double least = std::numeric_limits<double>::infinity();
    for (Index i = from.last % count;; i = (i + 1) % count) {
      least =
          std::min(least, (at(i) - point).norm() / (contour_.error_bounds[i] + 1e-100));
      if (i == to.first % count)
        return least;
    }
  }

  /// Where the lines cross, if that is near the contour and leaves both runs a length.
  std::optional<Eigen::Vector2d>
  findCorner(const Run& from, const Run& to) const
  {
    const double sine = to.line.outward().dot(from.line.along);
    if (sine == 0)
      return std::nullopt;
    Eigen::Vector2d corner =
        from.line.through - to.line.offset(from.line.through) / sine * from.line.along;
    if (distanceFrom(from, to, corner) > corner_bounds + from.slack + to.slack ||
        from.line.along.dot(2 * corner - at(from.first) - at(from.last)) <= 0 ||
        to.line.along.dot(2 * corner - at(to.first) - at(to.last)) >= 0)
      return std::nullopt;
    return corner;
  }

  /// Points seldom fall into a corner, so it comes out bevelled. This removes the
  /// shortest free run whose neighbours stay near the contour when they are drawn out
  /// to meet.
  bool
  removeBevel()
  {
    std::size_t best = runs_.size();
    double shortest = std::numeric_limits<double>::infinity();
    for (std::size_t r = 0; r < runs_.size() && runs_.size() > 3; ++r) {
      const Run& run = runs_[r];
      const double length = (at(run.last) - at(run.first)).norm();
      if (run.neighbour == no_index && length < shortest &&
          isBevel(before(r), run, runs_[(r + 1) % runs_.size()])) {
        shortest = length;
        best = r;
      }
    }
    if (best == runs_.size())
      return false;
    runs_.erase(runs_.begin() + best);
    return true;
  }

  bool
  isBevel(const Run& from, const Run& run, const Run& to) const
  {
    constexpr double error_bounds = 1.5;
    const std::optional<Eigen::Vector2d> corner = findCorner(from, to);
    const bool is_acute = from.line.along.dot(to.line.along) < -acute_cosine;
    if (corner && is_acute && from.neighbour == no_index && to.neighbour == no_index &&
        distanceFrom(from, to, *corner) > 1)
      return false;
    for (Index i = run.first; corner && i <= run.last; ++i) {
      const Eigen::Vector2d arm = at(i) - *corner;
      const double beside_from =
          arm.dot(from.line.along) < 0 ? std::abs(from.line.offset(at(i))) : arm.norm();
      const double beside_to =
          arm.dot(to.line.along) > 0 ? std::abs(to.line.offset(at(i))) : arm.norm();
      if (std::min(beside_from / (error_bounds + from.slack),
                   beside_to / (error_bounds + to.slack)) >= contour_.error_bounds[i])
        return false;
    }
    return corner.has_value();
  }

  /// Lines that don't cross nearby meet at the contour, and two creases need a step
  /// between them.
  void
  addCorner(const Run& from, const Run& to, Outline& outline) const
  {
    const double reach = reach_bounds * contour_.error_bounds[to.first];
    const Eigen::Vector2d end = from.line.foot(at(from.last));
    const Eigen::Vector2d start = to.line.foot(at(to.first));
    const bool from_crease = from.neighbour != no_index;
    const bool to_crease = to.neighbour != no_index;
    if (const auto corner = findCorner(from, to))
      outline.push_back({*corner, to.neighbour, reach});
    else if (!from_crease && !to_crease &&
             ((end - start).norm() < reach / 2 || reach == 0))
      outline.push_back({(end + start) / 2, no_index, reach});
    else if (from_crease != to_crease && (end - start).norm() < reach / 2)
      outline.push_back({from_crease ? end : start, to.neighbour, reach});
    else
      outline.insert(outline.end(),
                     {{end, no_index, reach}, {start, to.neighbour, reach}});
  }

  const Contour& contour_;
  const Eigen::Vector2d& main_direction_;
  std::vector<Run> runs_;
};

} // namespace

Outline
straighten(const Contour& contour, const Eigen::Vector2d& main_direction)
{
  return Straightener(contour, main_direction).run();
}

} // namespace vsa_pcl
