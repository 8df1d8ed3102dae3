// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/free_runs.h>
#include <vsa_pcl/meshing/outline/main_direction.h>

#include <array>

namespace vsa_pcl {
namespace {

/// A dent may be deeper than a bump is high, since it can be a chance gap in the
/// points.
constexpr double dent_bounds = 1.7;
/// A run may start where the contour bends by this share of its error bound.
constexpr double break_share = 0.5;
/// The search for the best runs looks so many breaks ahead. Longer ones are joined
/// afterwards.
constexpr std::size_t look_ahead = 16;

/// A run that takes the main direction costs this share of another, and may stray so
/// many error bounds. It turns by no more than this angle, and only as far as the
/// contour's own raggedness leaves in doubt.
constexpr double aligned_price = 0.55;
constexpr double aligned_bounds = 1.4;
constexpr double aligning_sine = 0.5;
/// What a run costs in addition if it strays as far as it may.
constexpr double misfit_price = 0.4;

constexpr double infinity = std::numeric_limits<double>::infinity();

/// The length of a path, and its first and second moments.
struct PathSums {
  void
  add(const Eigen::Vector2d& from, const Eigen::Vector2d& to)
  {
    const Eigen::Vector2d step = to - from;
    const Eigen::Vector2d middle = (from + to) / 2;
    const double weight = step.norm();
    length += weight;
    first += weight * middle;
    second += weight * (middle * middle.transpose() + step * step.transpose() / 12);
  }

  /// The least-squares line of what has been added since.
  Line
  lineSince(const PathSums& earlier) const
  {
    const Eigen::Vector2d mean = (first - earlier.first) / (length - earlier.length);
    const Eigen::Matrix2d spread =
        (second - earlier.second) / (length - earlier.length) - mean * mean.transpose();
    const double half = (spread(0, 0) - spread(1, 1)) / 2;
    const double root = std::sqrt(half * half + spread(0, 1) * spread(0, 1)) + 1e-100;
    return {mean,
            (half > 0 ? Eigen::Vector2d(half + root, spread(0, 1))
                      : Eigen::Vector2d(spread(0, 1), root - half))
                .stableNormalized()};
  }

  double length = 0;
  Eigen::Vector2d first = Eigen::Vector2d::Zero();
  Eigen::Matrix2d second = Eigen::Matrix2d::Zero();
};

class Fitter {
public:
  Fitter(const Contour& contour,
         Index first,
         Index last,
         const Eigen::Vector2d& main_direction)
  : contour_(contour)
  , main_direction_(main_direction)
  , breaks_{first}
  , sums_(1)
  {
    // As Douglas and Peucker do.
    for (Indices ends{last}; !ends.empty();)
      if (const Index surfel = findBend(breaks_.back(), ends.back());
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
    for (const Piece& piece : joinLongPieces(findCheapestPieces()))
      runs.push_back({breaks_[piece.from], breaks_[piece.to], movedOut(piece, margin)});
    return runs;
  }

private:
  enum Kind : std::uint8_t { free, along, across };

  /// A run between two breaks.
  struct Piece {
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

  /// Measured from the line that fits best, so that turning it adds no area.
  Line
  movedOut(const Piece& piece, double margin) const
  {
    constexpr double share = 0.85;
    Line fitted = sums_[piece.to].lineSince(sums_[piece.from]);
    fitted.along *= fitted.along.dot(piece.line.along) < 0 ? -1 : 1;
    std::vector<double> offsets;
    for (Index i = breaks_[piece.from]; i <= breaks_[piece.to]; ++i)
      offsets.push_back(std::min({fitted.offset(at(i)),
                                  margin * contour_.surfels[i].spacing,
                                  contour_.error_bounds[i]}));
    std::sort(offsets.begin(), offsets.end());
    const double offset = offsets[static_cast<std::size_t>(share * offsets.size())];
    return {fitted.through + offset * fitted.outward(), piece.line.along};
  }

  /// The surfel between the ends that is furthest from their chord, if any is far.
  Index
  findBend(Index first, Index last) const
  {
    std::pair<double, Index> furthest{break_share, no_index};
    for (Index i = first + 1; i < last; ++i)
      furthest = std::max(
          furthest,
          {distanceFromSegment(at(i), at(first), at(last)) / contour_.error_bounds[i],
           i});
    return furthest.second;
  }

  /// How far the breaks stray from the piece's line, or go back on it, in error bounds.
  double
  misfitOf(const Piece& piece) const
  {
    const Line& line = piece.line;
    double most = 0;
    double progress = -infinity;
    for (Index b = piece.from; b <= piece.to; ++b) {
      const Index i = breaks_[b];
      progress = std::max(progress, line.along.dot(at(i)));
      const double offset = line.offset(at(i));
      // The tip of a dent counts no deeper than a surfel beside it.
      const double dent =
          b == piece.from || b == piece.to
              ? -offset
              : -std::max(offset,
                          std::min(line.offset(at(i - 1)), line.offset(at(i + 1))));
      const double astray = std::max(
          {offset, dent / dent_bounds, (progress - line.along.dot(at(i))) / 2});
      most = std::max(most, astray / contour_.error_bounds[i]);
    }
    return most;
  }

  /// With the line that fits best, and with that turned to the main direction. Those
  /// that stray too far cost infinitely much.
  std::array<Piece, 2>
  piecesBetween(Index from, Index to) const
  {
    Piece best{from, to, sums_[to].lineSince(sums_[from])};
    const Eigen::Vector2d chord = at(breaks_[to]) - at(breaks_[from]);
    best.line.along *= best.line.along.dot(chord) < 0 ? -1 : 1;
    Piece aligned = best;
    const double misfit = misfitOf(best);
    if (misfit < 1 || to == from + 1)
      best.cost = 1 + misfit_price * misfit * misfit;
    if (main_direction_.isZero(0) || misfit > 2 * aligned_bounds)
      return {best, aligned};

    aligned.line.along = alongMainDirection(main_direction_, best.line.along);
    aligned.kind =
        std::abs(aligned.line.along.dot(main_direction_)) > 0.5 ? along : across;
    const double sine = std::abs(cross(aligned.line.along, best.line.along));
    const double blur = std::max(contour_.surfels[breaks_[from]].spacing,
                                 misfit * contour_.error_bounds[breaks_[from]]);
    if (sine < aligning_sine && sine * chord.norm() / 2 < blur)
      if (const double share = misfitOf(aligned) / aligned_bounds; share < 1)
        aligned.cost = aligned_price + misfit_price * share * share;
    return {best, aligned};
  }

  /// By dynamic programming. Parallel pieces in a row pay for the step between them.
  std::vector<Piece>
  findCheapestPieces() const
  {
    struct Way {
      Piece last;
      double cost = infinity;
      Kind before = free;
    };
    std::vector<std::array<Way, 3>> ways(breaks_.size()); // By the kind of the last
    ways[0][free].cost = 0;
    for (Index to = 1; to < breaks_.size(); ++to)
      for (Index from = to - std::min<Index>(to, look_ahead); from < to; ++from)
        for (const Piece& piece : piecesBetween(from, to))
          for (const Kind before : {free, along, across}) {
            const double step =
                before == piece.kind && before != free ? aligned_price : 0;
            if (const double cost = ways[from][before].cost + piece.cost + step;
                cost < ways[to][piece.kind].cost)
              ways[to][piece.kind] = {piece, cost, before};
          }

    std::vector<Piece> pieces;
    const Way* way =
        &*std::min_element(ways.back().begin(),
                           ways.back().end(),
                           [](const Way& a, const Way& b) { return a.cost < b.cost; });
    for (; way->last.to > 0; way = &ways[way->last.from][way->before])
      pieces.push_back(way->last);
    std::reverse(pieces.begin(), pieces.end());
    return pieces;
  }

  std::vector<Piece>
  joinLongPieces(const std::vector<Piece>& pieces) const
  {
    std::vector<Piece> joined;
    for (Piece piece : pieces) {
      for (; !joined.empty(); joined.pop_back()) {
        const auto [best, aligned] = piecesBetween(joined.back().from, piece.to);
        const Piece& both = aligned.cost < best.cost ? aligned : best;
        if (!(both.cost < joined.back().cost + piece.cost))
          break;
        piece = both;
      }
      joined.push_back(piece);
    }
    return joined;
  }

  const Contour& contour_;
  const Eigen::Vector2d& main_direction_;
  Indices breaks_;
  std::vector<PathSums> sums_; ///< Up to each break
};

} // namespace

std::vector<Run>
fitRuns(const Contour& contour,
        Index first,
        Index last,
        const Eigen::Vector2d& main_direction,
        double margin)
{
  return first < last ? Fitter(contour, first, last, main_direction).run(margin)
                      : std::vector<Run>();
}

} // namespace vsa_pcl
