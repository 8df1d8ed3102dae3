// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/dominant_direction.h>
#include <vsa_pcl/meshing/outline/free_runs.h>

#include <array>

namespace vsa_pcl {
namespace {

/// In error bounds. An inward deviation may be larger than an outward one, since it can
/// be a chance gap in the points.
constexpr double max_dent_depth = 1.7;
/// A break point is proposed where the contour deviates from its chord by this fraction
/// of its error bound.
constexpr double break_threshold = 0.5;
/// In the dynamic programming, a run spans at most this many breaks. Longer runs are
/// joined afterwards.
constexpr std::size_t look_ahead = 16;

/// For a run that is aligned with the dominant direction: its cost, where another run
/// costs 1; its maximum deviation, in error bounds; and the sine of the largest
/// rotation. It also rotates no further than the contour's jitter leaves its
/// direction uncertain.
constexpr double aligned_cost = 0.55;
constexpr double aligned_bounds = 1.4;
constexpr double max_aligning_sine = 0.5;
/// The additional cost of a run that has the maximum deviation.
constexpr double residual_cost = 0.4;

constexpr double infinity = std::numeric_limits<double>::infinity();

/// The length of a polyline, and its first and second moments.
struct PathSums {
  void
  add(const Eigen::Vector2d& from, const Eigen::Vector2d& to)
  {
    const Eigen::Vector2d step = to - from;
    const Eigen::Vector2d midpoint = (from + to) / 2;
    const double weight = step.norm();
    length += weight;
    first += weight * midpoint;
    second += weight * (midpoint * midpoint.transpose() + step * step.transpose() / 12);
  }

  /// Returns the least-squares line of the part that was added after `earlier`.
  Line
  lineSince(const PathSums& earlier) const
  {
    const Eigen::Vector2d mean = (first - earlier.first) / (length - earlier.length);
    const Eigen::Matrix2d covariance =
        (second - earlier.second) / (length - earlier.length) - mean * mean.transpose();
    const double half = (covariance(0, 0) - covariance(1, 1)) / 2;
    const double root =
        std::sqrt(half * half + covariance(0, 1) * covariance(0, 1)) + 1e-100;
    return {mean,
            (half > 0 ? Eigen::Vector2d(half + root, covariance(0, 1))
                      : Eigen::Vector2d(covariance(0, 1), root - half))
                .stableNormalized()};
  }

  double length = 0;
  Eigen::Vector2d first = Eigen::Vector2d::Zero();
  Eigen::Matrix2d second = Eigen::Matrix2d::Zero();
};

class RunFitter {
public:
  RunFitter(const Contour& contour,
            Index first,
            Index last,
            const Eigen::Vector2d& dominant_direction)
  : contour_(contour)
  , dominant_direction_(dominant_direction)
  , breaks_{first}
  , sums_(1)
  {
    // The Douglas-Peucker algorithm finds the break points.
    for (Indices ends{last}; !ends.empty();)
      if (const Index surfel = findBreak(breaks_.back(), ends.back());
          surfel != no_index)
        ends.push_back(surfel);
      else {
        PathSums sums = sums_.back();
        for (Index i = breaks_.back(); i < ends.back(); ++i)
          sums.add(at(i), at(i + 1));
        sums_.push_back(sums);
        breaks_.push_back(ends.back());
        ends.pop_back();
      }
  }

  std::vector<Run>
  run(double margin) const
  {
    std::vector<Run> runs;
    for (const Span& span : joinLongSpans(findOptimalSpans()))
      runs.push_back({breaks_[span.from], breaks_[span.to], movedOut(span, margin)});
    return runs;
  }

private:
  enum Kind : std::uint8_t { free, along, across };

  /// A candidate run between two break points.
  struct Span {
    Index from = 0;
    Index to = 0;
    Line line;
    Kind kind = free;
    double cost = infinity;
  };

  const Eigen::Vector2d&
  at(Index surfel) const
  {
    return contour_.surfels[surfel].at;
  }

  /// Returns the span's line, moved out to the outer points. Offsets are measured from
  /// the least-squares line, so that aligning the line adds no area.
  Line
  movedOut(const Span& span, double margin) const
  {
    constexpr double fraction = 0.85;
    Line fitted = sums_[span.to].lineSince(sums_[span.from]);
    fitted.along *= fitted.along.dot(span.line.along) < 0 ? -1 : 1;
    std::vector<double> offsets;
    for (Index i = breaks_[span.from]; i <= breaks_[span.to]; ++i)
      offsets.push_back(std::min({fitted.offset(at(i)),
                                  margin * contour_.surfels[i].spacing,
                                  contour_.error_bounds[i]}));
    std::sort(offsets.begin(), offsets.end());
    const double offset = offsets[static_cast<std::size_t>(fraction * offsets.size())];
    return {fitted.through + offset * fitted.outward(), span.line.along};
  }

  /// Returns the surfel between the ends that is furthest from their chord, or no_index
  /// if all are near it.
  Index
  findBreak(Index first, Index last) const
  {
    std::pair<double, Index> furthest{break_threshold, no_index};
    for (Index i = first + 1; i < last; ++i)
      furthest = std::max(
          furthest,
          {distanceFromSegment(at(i), at(first), at(last)) / contour_.error_bounds[i],
           i});
    return furthest.second;
  }

  /// Returns how far the break points deviate from the span's line, or move backward
  /// along it, in error bounds.
  double
  residualOf(const Span& span) const
  {
    const Line& line = span.line;
    double maximum = 0;
    double progress = -infinity;
    for (Index b = span.from; b <= span.to; ++b) {
      const Index i = breaks_[b];
      progress = std::max(progress, line.along.dot(at(i)));
      const double offset = line.offset(at(i));
      // The tip of a dent counts as no deeper than a surfel next to it.
      const double dent =
          b == span.from || b == span.to
              ? -offset
              : -std::max(offset,
                          std::min(line.offset(at(i - 1)), line.offset(at(i + 1))));
      const double deviation = std::max(
          {offset, dent / max_dent_depth, (progress - line.along.dot(at(i))) / 2});
      maximum = std::max(maximum, deviation / contour_.error_bounds[i]);
    }
    return maximum;
  }

  /// Returns two candidates: one with the least-squares line, and one with that line
  /// aligned with the dominant direction. A candidate that deviates too far has an
  /// infinite cost.
  std::array<Span, 2>
  spansBetween(Index from, Index to) const
  {
    Span best{from, to, sums_[to].lineSince(sums_[from])};
    const Eigen::Vector2d chord = at(breaks_[to]) - at(breaks_[from]);
    best.line.along *= best.line.along.dot(chord) < 0 ? -1 : 1;
    Span aligned = best;
    const double residual = residualOf(best);
    if (residual < 1 || to == from + 1)
      best.cost = 1 + residual_cost * residual * residual;
    if (dominant_direction_.isZero(0) || residual > 2 * aligned_bounds)
      return {best, aligned};

    aligned.line.along = alongDominantDirection(dominant_direction_, best.line.along);
    aligned.kind =
        std::abs(aligned.line.along.dot(dominant_direction_)) > 0.5 ? along : across;
    const double sine = std::abs(cross(aligned.line.along, best.line.along));
    const double uncertainty =
        std::max(contour_.surfels[breaks_[from]].spacing,
                 residual * contour_.error_bounds[breaks_[from]]);
    if (sine < max_aligning_sine && sine * chord.norm() / 2 < uncertainty)
      if (const double fraction = residualOf(aligned) / aligned_bounds; fraction < 1)
        aligned.cost = aligned_cost + residual_cost * fraction * fraction;
    return {best, aligned};
  }

  /// Minimises the total cost by dynamic programming. Consecutive parallel spans get a
  /// penalty for the step between them.
  std::vector<Span>
  findOptimalSpans() const
  {
    struct Path {
      Span last;
      double cost = infinity;
      Kind before = free;
    };
    std::vector<std::array<Path, 3>> paths(breaks_.size()); // By the last span's kind
    paths[0][free].cost = 0;
    for (Index to = 1; to < breaks_.size(); ++to)
      for (Index from = to - std::min<Index>(to, look_ahead); from < to; ++from)
        for (const Span& span : spansBetween(from, to))
          for (const Kind before : {free, along, across}) {
            const double step =
                before == span.kind && before != free ? aligned_cost : 0;
            if (const double cost = paths[from][before].cost + span.cost + step;
                cost < paths[to][span.kind].cost)
              paths[to][span.kind] = {span, cost, before};
          }

    std::vector<Span> spans;
    const Path* path = &*std::min_element(
        paths.back().begin(), paths.back().end(), [](const Path& a, const Path& b) {
          return a.cost < b.cost;
        });
    for (; path->last.to > 0; path = &paths[path->last.from][path->before])
      spans.push_back(path->last);
    std::reverse(spans.begin(), spans.end());
    return spans;
  }

  std::vector<Span>
  joinLongSpans(const std::vector<Span>& spans) const
  {
    std::vector<Span> joined;
    for (Span span : spans) {
      for (; !joined.empty(); joined.pop_back()) {
        const auto [best, aligned] = spansBetween(joined.back().from, span.to);
        const Span& both = aligned.cost < best.cost ? aligned : best;
        if (!(both.cost < joined.back().cost + span.cost))
          break;
        span = both;
      }
      joined.push_back(span);
    }
    return joined;
  }

  const Contour& contour_;
  const Eigen::Vector2d& dominant_direction_;
  Indices breaks_;
  std::vector<PathSums> sums_; ///< Prefix sums, up to each break point
};

} // namespace

std::vector<Run>
fitRuns(const Contour& contour,
        Index first,
        Index last,
        const Eigen::Vector2d& dominant_direction,
        double margin)
{
  return first < last ? RunFitter(contour, first, last, dominant_direction).run(margin)
                      : std::vector<Run>();
}

} // namespace vsa_pcl
