// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/free_runs.h>
#include <vsa_pcl/meshing/outline/simplification.h>

#include <optional>

namespace vsa_pcl {
namespace {

/// The surface extends beyond its last points by up to this many spacings.
constexpr double max_margin = 0.5;
/// How far from the contour two lines may intersect to make a vertex, in error bounds.
constexpr double max_vertex_distance = 2;
/// How far a vertex may move to be welded to one of another patch, in error bounds.
constexpr double snap_bounds = 3;
/// A bevel stays if the vertex that replaces it would be a spike.
constexpr double acute_cosine = 0.3;
constexpr double spike_cosine = 0.7;

class ContourSimplifier {
public:
  ContourSimplifier(const Contour& contour, const Eigen::Vector2d& dominant_direction)
  : contour_(contour)
  , dominant_direction_(dominant_direction)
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
    while (joinCollinearRuns())
      ;
    Outline outline;
    for (std::size_t r = 0; r < runs_.size(); ++r)
      addVertex(before(r), runs_[r], outline);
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

  void
  addFreeRuns(Index first, Index last)
  {
    for (const Run& run :
         fitRuns(contour_, first, last, dominant_direction_, max_margin))
      runs_.push_back(run);
  }

  /// Returns the distance of a point from the surfels between the end of one run and
  /// the start of a later one, in error bounds.
  double
  distanceFrom(const Run& from, const Run& to, const Eigen::Vector2d& point) const
  {
    const Index count = contour_.surfels.size() - 1;
    double minimum = std::numeric_limits<double>::infinity();
    for (Index i = from.last % count;; i = (i + 1) % count) {
      minimum = std::min(minimum, (at(i) - point).norm() / contour_.error_bounds[i]);
      if (i == to.first % count)
        return minimum;
    }
  }

  /// Returns the intersection of the runs' lines, if it is near the contour and leaves
  /// both runs a positive length.
  std::optional<Eigen::Vector2d>
  findVertex(const Run& from, const Run& to) const
  {
    const double sine = to.line.outward().dot(from.line.along);
    if (sine == 0)
      return std::nullopt;
    Eigen::Vector2d vertex =
        from.line.through - to.line.offset(from.line.through) / sine * from.line.along;
    // The crease of near-parallel planes is uncertain, but it may extend a spike no
    // further than that of orthogonal planes.
    const bool is_spike = from.line.along.dot(to.line.along) < -spike_cosine;
    const auto slack = [&](const Run& run) {
      return is_spike && !run.is_exact ? std::min(run.slack, 1.0) : run.slack;
    };
    if (distanceFrom(from, to, vertex) >
            max_vertex_distance + slack(from) + slack(to) ||
        from.line.along.dot(2 * vertex - at(from.first) - at(from.last)) <= 0 ||
        to.line.along.dot(2 * vertex - at(to.first) - at(to.last)) >= 0)
      return std::nullopt;
    return vertex;
  }

  /// Points seldom fall into the tip of a corner, so the corner comes out bevelled.
  /// This removes the shortest run off the creases whose neighbours stay near the
  /// contour when they are extended to intersect. Returns false if there is none.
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

  /// Whether the vertex that would replace a run protrudes over empty space.
  bool
  protrudes(const Run& from,
            const Run& run,
            const Run& to,
            const Eigen::Vector2d& vertex) const
  {
    // The creases of near-parallel planes are uncertain, so their vertex may be far
    // from the contour, but not outward.
    constexpr double flat_slack = 1.5;
    if (std::max(from.slack, to.slack) > flat_slack)
      return !(from.is_exact && to.is_exact) &&
             run.line.offset(vertex) >
                 snap_bounds * contour_.error_bounds[(run.first + run.last) / 2];
    return from.neighbour == no_index && to.neighbour == no_index &&
           from.line.along.dot(to.line.along) < -acute_cosine &&
           distanceFrom(from, to, vertex) > 1;
  }

  bool
  isBevel(const Run& from, const Run& run, const Run& to) const
  {
    constexpr double error_bounds = 1.5;
    const std::optional<Eigen::Vector2d> vertex = findVertex(from, to);
    if (!vertex || protrudes(from, run, to, *vertex))
      return false;
    // A long run locates its border better than an adjacent crease does.
    constexpr double max_bevel_length = 6;
    const bool is_long =
        (at(run.last) - at(run.first)).norm() >
        max_bevel_length * contour_.error_bounds[(run.first + run.last) / 2];
    const auto allowance = [&](const Run& other) {
      return is_long ? 1 : error_bounds + other.slack;
    };
    for (Index i = run.first; i <= run.last; ++i) {
      const Eigen::Vector2d arm = at(i) - *vertex;
      const double beside_from =
          arm.dot(from.line.along) < 0 ? std::abs(from.line.offset(at(i))) : arm.norm();
      const double beside_to =
          arm.dot(to.line.along) > 0 ? std::abs(to.line.offset(at(i))) : arm.norm();
      if (std::min(beside_from / allowance(from), beside_to / allowance(to)) >=
          contour_.error_bounds[i])
        return false;
    }
    return true;
  }

  /// Joins two consecutive runs that follow the same crease or about the same
  /// fitted line, also across a run that stays near that line. Returns false if
  /// there are none.
  bool
  joinCollinearRuns()
  {
    for (std::size_t r = 0; r < runs_.size(); ++r)
      for (std::size_t skipped = 0; skipped < 2 && runs_.size() > 3 + skipped;
           ++skipped) {
        const std::size_t t = (r + 1 + skipped) % runs_.size();
        Run& from = runs_[r];
        const Run& between = runs_[(r + 1) % runs_.size()];
        const Run& to = runs_[t];
        if (from.neighbour != to.neighbour || from.seam != to.seam ||
            from.line.along.dot(to.line.along) < 1 - 1e-9 ||
            std::abs(from.line.offset(to.line.through)) >
                contour_.error_bounds[to.first] / 2 ||
            (skipped == 1 &&
             (between.neighbour != no_index || !staysNearLine(from, between))))
          continue;
        from.last = to.last;
        for (std::size_t gone = 0; gone <= skipped; ++gone)
          runs_.erase(runs_.begin() + (r + 1 < runs_.size() ? r + 1 : 0));
        return true;
      }
    return false;
  }

  /// Whether `run` stays near the line of `other`.
  bool
  staysNearLine(const Run& other, const Run& run) const
  {
    for (Index i = run.first; i <= run.last; ++i)
      if (std::abs(other.line.offset(at(i))) >
          (1 + max_vertex_distance) * contour_.error_bounds[i])
        return false;
    return true;
  }

  /// Adds the vertex between two runs. If their lines don't intersect nearby, they are
  /// connected at the contour. That takes an extra edge between two creases, or if the
  /// ends are far apart.
  void
  addVertex(const Run& from, const Run& to, Outline& outline) const
  {
    const double snap_radius = snap_bounds * contour_.error_bounds[to.first];
    const Eigen::Vector2d end = from.line.foot(at(from.last));
    const Eigen::Vector2d start = to.line.foot(at(to.first));
    const bool from_crease = from.neighbour != no_index;
    const bool to_crease = to.neighbour != no_index;
    if (const auto vertex = findVertex(from, to))
      outline.push_back({*vertex, to.neighbour, snap_radius, to.seam});
    else if (!from_crease && !to_crease && (end - start).norm() < snap_radius / 2)
      outline.push_back({(end + start) / 2, no_index, snap_radius});
    else if (from_crease != to_crease && (end - start).norm() < snap_radius / 2)
      outline.push_back(
          {from_crease ? end : start, to.neighbour, snap_radius, to.seam});
    else
      outline.insert(
          outline.end(),
          {{end, no_index, snap_radius}, {start, to.neighbour, snap_radius, to.seam}});
  }

  const Contour& contour_;
  const Eigen::Vector2d& dominant_direction_;
  std::vector<Run> runs_;
};

} // namespace

Outline
simplifyContour(const Contour& contour, const Eigen::Vector2d& dominant_direction)
{
  return ContourSimplifier(contour, dominant_direction).run();
}

} // namespace vsa_pcl
