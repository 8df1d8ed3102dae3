// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/facing_borders.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl {
namespace {

constexpr double min_cosine = 0.6;
/// The largest step between the planes. Each may be a tolerance off the true surface,
/// and a little more is allowed.
constexpr double step_tolerances = 3;
/// The widest gap between two contours that is not an opening.
constexpr double gap_spacings = 2.2;
constexpr double gap_tolerances = 0.5;
/// In widths of that gap: how far a contour may run between two pairs, and the length
/// of the shortest facing border.
constexpr double max_detour = 6;
constexpr double min_border_length = 1;

class FacingBorderFinder : ContourView {
public:
  explicit FacingBorderFinder(const ContourView& view)
  : ContourView(view)
  , taken_(contours.size())
  {
    Points places;
    for (Index p = 0; p < contours.size(); ++p)
      for (Index c = 0; c < contours[p].size(); ++c) {
        const auto count = static_cast<Index>(contours[p][c].surfels.size());
        std::vector<bool>& taken = taken_[p].emplace_back(count);
        for (const Run& crease : contours[p][c].creases)
          std::fill(taken.begin() + crease.first, taken.begin() + crease.last, true);
        for (Index i = 0; i < count; ++i)
          if (!taken[i] || (i > 0 && !taken[i - 1]))
            places.emplace_back(
                at(points_.emplace_back(ContourPoint{p, c, i})).cast<float>());
      }
    order_ = mortonOrder(places);
    tree_ = BoxTree(gather(places, order_));
  }

  std::vector<FacingBorder>
  run()
  {
    std::vector<ContourPoint> partners(points_.size());
    forEachIndex(
        points_.size(), 256, [&](Index n) { partners[n] = findPartner(points_[n]); });
    std::vector<FacingBorder> stretches = follow(partners);
    std::stable_sort(stretches.begin(),
                     stretches.end(),
                     [](const auto& a, const auto& b) { return a.size() > b.size(); });
    for (const FacingBorder& stretch : stretches)
      claim(stretch);
    return std::move(borders_);
  }

private:
  double
  gapAt(const ContourPoint& point) const
  {
    return gap_spacings * contourOf(point).surfels[point.surfel].spacing +
           gap_tolerances * scene.patches[point.patch].outline_tolerance;
  }

  /// Returns the direction away from the patch, smoothed over a few surfels.
  Eigen::Vector3d
  outwardAt(ContourPoint point) const
  {
    constexpr Index arm = 2;
    const auto count = static_cast<Index>(contourOf(point).surfels.size() - 1);
    ContourPoint behind = point;
    behind.surfel = (point.surfel + count - arm) % count;
    point.surfel = (point.surfel + arm) % count;
    return (at(point) - at(behind)).cross(basisOf(point).normal);
  }

  /// Returns the nearest point of another patch that faces this point. It returns none
  /// if that patch has a lower index, so that each border is found once.
  ContourPoint
  findPartner(const ContourPoint& point) const
  {
    const PlanarPatch& own = scene.patches[point.patch];
    const Eigen::Vector3d place = at(point);
    const Eigen::Vector3d outward = outwardAt(point);
    const double gap = gapAt(point);
    const double max_step = step_tolerances * own.tolerance + gap / 2;
    ContourPoint best;
    double minimum = gap * gap;
    const auto squared_radius = static_cast<float>(minimum + max_step * max_step);
    tree_.visitNear(place.cast<float>(), squared_radius, [&](const BoxTree::Hit& hit) {
      const ContourPoint& other = points_[order_[hit.second]];
      if (other.patch == point.patch ||
          basisOf(other).normal.dot(own.basis.normal) < min_cosine)
        return squared_radius;
      const Eigen::Vector3d offset = tree_.points()[hit.second].cast<double>() - place;
      const double step =
          std::abs((basisOf(other).normal + own.basis.normal).normalized().dot(offset));
      if (const double squared_lateral = offset.squaredNorm() - step * step;
          squared_lateral < minimum &&
          step < std::min(max_step,
                          step_tolerances * scene.patches[other.patch].tolerance +
                              gap / 2) &&
          outwardAt(other).dot(outward) < 0) {
        minimum = squared_lateral;
        best = other;
      }
      return squared_radius;
    });
    return best.patch > point.patch ? best : ContourPoint();
  }

  /// Whether the path along the contour between the two points is short.
  bool
  isDirect(ContourPoint from, const ContourPoint& to) const
  {
    const double max_length = max_detour * gapAt(from);
    double length = 0;
    for (const std::vector<Surfel>& surfels = contourOf(from).surfels;
         from.surfel < to.surfel && length < max_length;
         ++from.surfel)
      length += (surfels[from.surfel + 1].at - surfels[from.surfel].at).norm();
    return length < max_length;
  }

  std::vector<FacingBorder>
  follow(const std::vector<ContourPoint>& partners) const
  {
    std::vector<FacingBorder> stretches;
    for (std::size_t n = 0; n < points_.size(); ++n) {
      const FacingPair next{points_[n], partners[n]};
      if (next[1].patch == no_index)
        continue;
      const FacingPair last =
          stretches.empty() ? FacingPair() : stretches.back().back();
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

  /// Keeps the parts of a chain of pairs that no crease or earlier border has taken.
  void
  claim(const FacingBorder& stretch)
  {
    const auto steps = [&](const ContourPoint& from, const ContourPoint& to) {
      const auto start = taken_[from.patch][from.contour].begin();
      return std::pair(start + from.surfel, start + to.surfel);
    };
    const auto is_free = [&](const ContourPoint& from, const ContourPoint& to) {
      const auto [first, last] = steps(from, to);
      return std::find(first, last, true) == last;
    };
    for (auto first = stretch.begin(), last = first; first != stretch.end();
         first = ++last) {
      double length = 0;
      for (; last + 1 != stretch.end() && is_free(last[0][0], last[1][0]) &&
             is_free(last[1][1], last[0][1]);
           ++last)
        length += (midpointOf(last[1]) - midpointOf(last[0])).norm();
      if (length < min_border_length * gapAt((*first)[0]))
        continue;
      for (const auto& [from, to] :
           {steps((*first)[0], (*last)[0]), steps((*last)[1], (*first)[1])})
        std::fill(from, to, true);
      borders_.emplace_back(first, last + 1);
    }
  }

  /// For each patch, contour and surfel: whether the step to the next surfel is taken
  std::vector<std::vector<std::vector<bool>>> taken_;
  std::vector<ContourPoint> points_; ///< The points off the creases, in contour order
  Indices order_; ///< For each point of the tree, its index in points_
  BoxTree tree_;
  std::vector<FacingBorder> borders_;
};

} // namespace

std::vector<FacingBorder>
findFacingBorders(const ContourView& view)
{
  return FacingBorderFinder(view).run();
}

} // namespace vsa_pcl
