// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/meshing/solid/pins.h>
#include <vsa_pcl/search/box_tree.h>

#include <optional>

namespace vsa_pcl::solid {
namespace {

// In radii:
/// A pin's direction is sought among the points so near, and it is at least so long.
constexpr double sight = 4;
/// Out to here, a pin has no more than a few other points around it.
constexpr double moat = 1.4;
constexpr double few_in_moat = 0.15;
constexpr std::size_t fewest_on_pin = 16;

using Axis = Eigen::ParametrizedLine<double, 3>;

class PinFinder {
public:
  PinFinder(const Points& points, double radius, double gap)
  : tree_(points)
  , radius_(radius)
  , gap_(gap)
  , is_tried_(points.size())
  , is_taken_(points.size())
  {}

  std::vector<Pin>
  run()
  {
    std::vector<Pin> pins;
    for (Index seed = 0; seed < is_tried_.size(); ++seed) {
      if (is_tried_[seed])
        continue;
      for (const Index i : findNear(at(seed), radius_))
        is_tried_[i] = true;
      if (const std::optional<Axis> axis = guessAxis(seed))
        if (std::optional<Pin> pin = shape(follow(*axis))) {
          for (const Index i : pin->points)
            is_tried_[i] = is_taken_[i] = true;
          pins.push_back(std::move(*pin));
        }
    }
    return pins;
  }

private:
  Eigen::Vector3d
  at(Index point) const
  {
    return tree_.points()[point].cast<double>();
  }

  Indices
  findNear(const Eigen::Vector3d& place, double reach) const
  {
    Indices near;
    const auto squared = static_cast<float>(reach * reach);
    tree_.visitNear(place.cast<float>(), squared, [&](const BoxTree::Hit& hit) {
      near.push_back(hit.second);
      return squared;
    });
    return near;
  }

  Moments
  sumsNear(const Axis& axis, const Indices& points) const
  {
    Moments sums;
    for (const Index i : points)
      if (axis.distance(at(i)) < radius_)
        sums.add(at(i));
    return sums;
  }

  static Axis
  axisOf(const Moments& sums)
  {
    return {sums.centroid(), sums.principalAxes().directions.col(2)};
  }

  /// Of the lines from the seed to the far points in sight, the one with most points on
  /// it.
  std::optional<Axis>
  guessAxis(Index seed) const
  {
    constexpr std::size_t most_trials = 60;
    constexpr int refits = 3;
    const Indices near = findNear(at(seed), sight * radius_);
    Moments best;
    for (std::size_t n = 0; n < near.size(); n += 1 + near.size() / most_trials)
      if (2 * (at(near[n]) - at(seed)).norm() > sight * radius_)
        if (const Moments sums = sumsNear(Axis::Through(at(seed), at(near[n])), near);
            sums.weight > best.weight)
          best = sums;
    for (int refit = 0; refit < refits && best.weight > 2; ++refit)
      best = sumsNear(axisOf(best), near);
    return 2 * best.weight < fewest_on_pin ? std::nullopt : std::optional(axisOf(best));
  }

  struct Stretch {
    Indices points;
    double in_moat;
  };

  /// The points along the axis, for as long as there are some and the moat is clear.
  Stretch
  followOnce(const Axis& axis) const
  {
    const double step = std::max(gap_, radius_);
    Indices points;
    double in_moat = 0;
    for (const double side : {1, -1})
      for (double position = side * step / 2;; position += side * step) {
        const Eigen::Vector3d place = axis.pointAt(position);
        const std::size_t before = points.size();
        double beside = 0;
        for (const Index i : findNear(place, std::hypot(step / 2, moat * radius_)))
          if (const double distance = axis.distance(at(i));
              std::abs(axis.direction().dot(at(i) - place)) <= step / 2 &&
              distance < moat * radius_) {
            if (distance < radius_ && !is_taken_[i])
              points.push_back(i);
            else
              ++beside;
          }
        if (points.size() - before <= beside) {
          points.resize(before);
          break;
        }
        in_moat += beside;
      }
    return {points, in_moat};
  }

  /// Each time the axis is fitted anew, it leads further.
  Indices
  follow(const Axis& axis) const
  {
    Stretch stretch = followOnce(axis);
    while (2 * stretch.points.size() >= fewest_on_pin) {
      Stretch more = followOnce(axisOf(sumsOf(stretch.points)));
      if (more.points.size() <= stretch.points.size())
        break;
      stretch = std::move(more);
    }
    return stretch.in_moat > few_in_moat * stretch.points.size() ? Indices()
                                                                 : stretch.points;
  }

  Moments
  sumsOf(const Indices& points) const
  {
    Moments sums;
    for (const Index i : points)
      sums.add(at(i));
    return sums;
  }

  /// None if it is short, or flat: that is a narrow face.
  std::optional<Pin>
  shape(Indices points) const
  {
    constexpr double round = 0.3;               // Of the two variances across it
    constexpr double side_in_deviations = 1.25; // A square as large as a circle
    if (points.size() < fewest_on_pin)
      return std::nullopt;
    const Moments sums = sumsOf(points);
    const auto [variances, axes] = sums.principalAxes();
    double first = 0;
    double last = 0;
    for (const Index i : points) {
      const double position = axes.col(2).dot(at(i) - sums.centroid());
      first = std::min(first, position);
      last = std::max(last, position);
    }
    if (last - first < sight * radius_ || variances[0] < round * variances[1])
      return std::nullopt;
    Eigen::Vector3d sizes = side_in_deviations * variances.cwiseSqrt();
    sizes.z() = (last - first) / 2;
    return Pin{sums.centroid() + (first + last) / 2 * axes.col(2),
               axes,
               sizes,
               std::move(points)};
  }

  BoxTree tree_;
  double radius_;
  double gap_;
  std::vector<bool> is_tried_;
  std::vector<bool> is_taken_;
};

} // namespace

std::vector<Pin>
findPins(const Points& points, double radius, double gap)
{
  return PinFinder(points, radius, gap).run();
}

} // namespace vsa_pcl::solid
