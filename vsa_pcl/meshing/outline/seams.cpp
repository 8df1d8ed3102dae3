// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/crease_runs.h>
#include <vsa_pcl/meshing/outline/free_runs.h>
#include <vsa_pcl/meshing/outline/seams.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl {
namespace {

constexpr double least_cosine = 0.6;
/// Each side may be a tolerance off the surface, and the step between them a bit more.
constexpr double step_tolerances = 3;
/// The widest gap between two contours that is no opening.
constexpr double gap_spacings = 2.2;
constexpr double gap_tolerances = 0.5;
/// In gaps: how far one contour may stray while the other waits, and the shortest seam.
constexpr double longest_detour = 6;
constexpr double shortest_seam = 1;
/// Such a border shows nothing of the surface, so it is coarser than others.
constexpr double seam_bounds = 1.3;
/// A run takes the crease if that turns it by no more than this, and moves it by no
/// more error bounds.
constexpr double crease_sine = 0.5;
constexpr double crease_bounds = 2;

/// A surfel of a contour.
struct Spot {
  Index primitive = no_index;
  Index contour = no_index;
  Index surfel = no_index;

  auto
  ring() const
  {
    return std::pair(primitive, contour);
  }
};

/// Two surfels that face each other.
using Stitch = std::array<Spot, 2>;
/// Forward on the first contour, and back on the second.
using Stretch = std::vector<Stitch>;

/// A line of the plan, drawn back a little, as it falls on a plane.
Line
project(const Line& line, double retreat, const Frame& plan, const Frame& frame)
{
  const auto place = [&](const Eigen::Vector2d& at) {
    const Eigen::Vector3d point = plan.lift(at - retreat * line.outward());
    return frame.flatten(point - frame.height(point) / frame.normal.dot(plan.normal) *
                                     plan.normal);
  };
  const Eigen::Vector2d through = place(line.through);
  return {through, (place(line.through + line.along) - through).normalized()};
}

class SeamFinder {
public:
  SeamFinder(std::vector<std::vector<Contour>>& contours, const Scene& scene)
  : contours_(contours)
  , scene_(scene)
  , taken_(contours.size())
  {
    Points points;
    for (Index p = 0; p < contours.size(); ++p)
      for (Index c = 0; c < contours[p].size(); ++c) {
        const auto count = static_cast<Index>(contours[p][c].surfels.size());
        std::vector<bool>& taken = taken_[p].emplace_back(count);
        for (const Run& crease : contours[p][c].creases)
          std::fill(taken.begin() + crease.first, taken.begin() + crease.last, true);
        for (Index i = 0; i < count; ++i)
          if (!taken[i] || (i > 0 && !taken[i - 1]))
            points.emplace_back(at(spots_.emplace_back(Spot{p, c, i})).cast<float>());
      }
    order_ = mortonOrder(points);
    tree_ = BoxTree(gather(points, order_));
  }

  void
  run(const Points2& main_directions)
  {
    std::vector<Spot> partners(spots_.size());
    forEachIndex(
        spots_.size(), 256, [&](Index n) { partners[n] = findPartner(spots_[n]); });
    std::vector<Stretch> stretches = follow(partners);
    std::stable_sort(stretches.begin(),
                     stretches.end(),
                     [](const auto& a, const auto& b) { return a.size() > b.size(); });
    for (const Stretch& stretch : stretches)
      claim(stretch);
    for (const Stretch& seam : seams_)
      addRuns(seam, main_directions[seam[0][0].primitive]);
    for (std::vector<Contour>& own : contours_)
      for (Contour& contour : own)
        std::sort(contour.creases.begin(),
                  contour.creases.end(),
                  [](const Run& a, const Run& b) { return a.first < b.first; });
  }

private:
  Contour&
  contourOf(const Spot& spot) const
  {
    return contours_[spot.primitive][spot.contour];
  }

  const Frame&
  frameOf(const Spot& spot) const
  {
    return scene_.primitives[spot.primitive].frame;
  }

  Eigen::Vector3d
  at(const Spot& spot) const
  {
    return frameOf(spot).lift(contourOf(spot).surfels[spot.surfel].at);
  }

  Eigen::Vector3d
  middleOf(const Stitch& stitch) const
  {
    return (at(stitch[0]) + at(stitch[1])) / 2;
  }

  double
  gapAt(const Spot& spot) const
  {
    return gap_spacings * contourOf(spot).surfels[spot.surfel].spacing +
           gap_tolerances * scene_.primitives[spot.primitive].detail;
  }

  /// Away from the primitive, over a few surfels.
  Eigen::Vector3d
  outwardAt(Spot spot) const
  {
    constexpr Index arm = 2;
    const auto count = static_cast<Index>(contourOf(spot).surfels.size() - 1);
    Spot behind = spot;
    behind.surfel = (spot.surfel + count - arm) % count;
    spot.surfel = (spot.surfel + arm) % count;
    return (at(spot) - at(behind)).cross(frameOf(spot).normal);
  }

  /// The nearest spot of another primitive that faces this one, if that has a later
  /// number.
  Spot
  findPartner(const Spot& spot) const
  {
    const Primitive& own = scene_.primitives[spot.primitive];
    const Eigen::Vector3d place = at(spot);
    const Eigen::Vector3d outward = outwardAt(spot);
    const double gap = gapAt(spot);
    const double highest = step_tolerances * own.tolerance + gap / 2;
    Spot best;
    double least = gap * gap;
    const auto squared_reach = static_cast<float>(least + highest * highest);
    tree_.visitNear(place.cast<float>(), squared_reach, [&](const BoxTree::Hit& hit) {
      const Spot& other = spots_[order_[hit.second]];
      if (other.primitive == spot.primitive ||
          frameOf(other).normal.dot(own.frame.normal) < least_cosine)
        return squared_reach;
      const Eigen::Vector3d way = tree_.points()[hit.second].cast<double>() - place;
      const double step =
          std::abs((frameOf(other).normal + own.frame.normal).normalized().dot(way));
      if (const double aside = way.squaredNorm() - step * step;
          aside < least &&
          step <
              std::min(highest,
                       step_tolerances * scene_.primitives[other.primitive].tolerance +
                           gap / 2) &&
          outwardAt(other).dot(outward) < 0) {
        least = aside;
        best = other;
      }
      return squared_reach;
    });
    return best.primitive > spot.primitive ? best : Spot();
  }

  /// Whether a contour stays near the two spots on its way from one to the other.
  bool
  isDirect(Spot from, const Spot& to) const
  {
    const double reach = longest_detour * gapAt(from);
    double length = 0;
    for (const std::vector<Surfel>& surfels = contourOf(from).surfels;
         from.surfel < to.surfel && length < reach;
         ++from.surfel)
      length += (surfels[from.surfel + 1].at - surfels[from.surfel].at).norm();
    return length < reach;
  }

  std::vector<Stretch>
  follow(const std::vector<Spot>& partners) const
  {
    std::vector<Stretch> stretches;
    for (std::size_t n = 0; n < spots_.size(); ++n) {
      const Stitch next{spots_[n], partners[n]};
      if (next[1].primitive == no_index)
        continue;
      const Stitch last = stretches.empty() ? Stitch() : stretches.back().back();
      const bool goes_back = next[1].surfel < last[1].surfel;
      if (last[0].ring() != next[0].ring() || last[1].ring() != next[1].ring() ||
          !isDirect(last[0], next[0]) ||
          !(goes_back ? isDirect(next[1], last[1]) : isDirect(last[1], next[1])))
        stretches.push_back({next});
      else if (goes_back)
        stretches.back().push_back(next);
    }
    return stretches;
  }

  /// Makes seams of the parts of the stretch that nothing else has taken.
  void
  claim(const Stretch& stretch)
  {
    const auto steps = [&](const Spot& from, const Spot& to) {
      const auto start = taken_[from.primitive][from.contour].begin();
      return std::pair(start + from.surfel, start + to.surfel);
    };
    const auto is_free = [&](const Spot& from, const Spot& to) {
      const auto [first, last] = steps(from, to);
      return std::find(first, last, true) == last;
    };
    for (auto first = stretch.begin(), last = first; first != stretch.end();
         first = ++last) {
      double length = 0;
      for (; last + 1 != stretch.end() && is_free(last[0][0], last[1][0]) &&
             is_free(last[1][1], last[0][1]);
           ++last)
        length += (middleOf(last[1]) - middleOf(last[0])).norm();
      if (length < shortest_seam * gapAt((*first)[0]))
        continue;
      for (const auto& [from, to] :
           {steps((*first)[0], (*last)[0]), steps((*last)[1], (*first)[1])})
        std::fill(from, to, true);
      seams_.emplace_back(first, last + 1);
    }
  }

  /// Fits the path between the two contours, as it is seen along their mean normal.
  void
  addRuns(const Stretch& seam, const Eigen::Vector2d& main_direction)
  {
    const Frame& first = frameOf(seam[0][0]);
    const Frame& second = frameOf(seam[0][1]);
    const Frame plan(middleOf(seam[0]), (first.normal + second.normal).normalized());
    const auto bound = [&](const Spot& spot) {
      return contourOf(spot).error_bounds[spot.surfel];
    };
    Contour path;
    for (const Stitch& stitch : seam) {
      path.error_bounds.push_back(seam_bounds *
                                  std::min(bound(stitch[0]), bound(stitch[1])));
      path.surfels.push_back(
          {plan.flatten(middleOf(stitch)), 0, path.error_bounds.back()});
    }
    const Eigen::Vector3d main =
        main_direction.x() * first.u + main_direction.y() * first.v;
    for (const Run& run :
         fitRuns(path,
                 0,
                 seam.size() - 1,
                 Eigen::Vector2d(plan.u.dot(main), plan.v.dot(main)).normalized(),
                 0)) {
      // Sides that pass each other must keep apart. Others have an upright strip.
      const auto step = [&](Index i) {
        const Eigen::Vector3d place = plan.lift(run.line.foot(path.surfels[i].at));
        return first.height(place) - second.height(place);
      };
      const double margin = clearance * scene_.tolerance;
      const auto [low, high] = std::minmax({step(run.first), step(run.last)});
      const double retreat =
          std::max(low, -high) > margin + (high - low) / 4 ? 0 : margin;
      const double sine = first.normal.cross(second.normal).norm();
      const double length =
          (path.surfels[run.last].at - path.surfels[run.first].at).norm();
      const bool is_crease =
          sine > flattest_crease && high - low < crease_sine * sine * length &&
          std::max(-low, high) <
              crease_bounds * sine * path.error_bounds[(run.first + run.last) / 2];
      addRun({seam[run.first][0], seam[run.last][0]},
             seam[0][1].primitive,
             project(run.line, retreat, plan, first),
             is_crease);
      addRun({seam[run.last][1], seam[run.first][1]},
             seam[0][0].primitive,
             project({run.line.through, -run.line.along}, retreat, plan, second),
             is_crease);
      ++run_count_;
    }
  }

  void
  addRun(const std::array<Spot, 2>& ends, Index neighbour, Line line, bool is_crease)
  {
    constexpr double slack = 1;
    if (is_crease) {
      const Frame& own = frameOf(ends[0]);
      const Frame& other = scene_.primitives[neighbour].frame;
      const double way =
          std::copysign(1, creaseLine(own, other, 1, scene_).along.dot(line.along));
      line = creaseLine(own, other, way, scene_);
    }
    contourOf(ends[0]).creases.push_back({ends[0].surfel,
                                          ends[1].surfel,
                                          line,
                                          neighbour,
                                          slack,
                                          is_crease ? no_index : run_count_});
  }

  std::vector<std::vector<Contour>>& contours_;
  const Scene& scene_;
  /// For each primitive, contour and surfel: whether the step from there is in a run
  std::vector<std::vector<std::vector<bool>>> taken_;
  std::vector<Spot> spots_; ///< Those that are free, along their contours
  Indices order_;           ///< The spots as they stand in the tree
  BoxTree tree_;
  std::vector<Stretch> seams_;
  Index run_count_ = 0;
};

} // namespace

void
findSeams(std::vector<std::vector<Contour>>& contours,
          const Points2& main_directions,
          const Scene& scene)
{
  SeamFinder(contours, scene).run(main_directions);
}

} // namespace vsa_pcl
