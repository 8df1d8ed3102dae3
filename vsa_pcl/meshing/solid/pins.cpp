// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/meshing/solid/pins.h>
#include <vsa_pcl/search/box_tree.h>

#include <optional>

namespace vsa_pcl::solid {
namespace {

/// A pin's axis is estimated from the points within this many radii, and a pin is at
/// least that long.
constexpr double search_radii = 4;
/// The annulus around a pin extends to this many radii. It may hold only this fraction
/// of the pin's number of points.
constexpr double annulus_radii = 1.4;
constexpr double max_annulus_fraction = 0.15;
constexpr std::size_t min_pin_size = 16;

using Axis = Eigen::ParametrizedLine<double, 3>;

Indices
findWithin(const BoxTree& tree, const Eigen::Vector3d& place, double radius)
{
  Indices near;
  const auto squared = static_cast<float>(radius * radius);
  tree.visitNear(place.cast<float>(), squared, [&](const BoxTree::Hit& hit) {
    near.push_back(hit.second);
    return squared;
  });
  return near;
}

/// Thins dense points. More points show a pin no better, and the search takes quadratic
/// time in their density.
Points
thinForPins(const BoxTree& tree, double radius)
{
  constexpr std::size_t enough_in_radius = 24;
  constexpr std::size_t probes = 100;
  const Points& points = tree.points();
  std::vector<double> counts;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / probes)
    counts.push_back(findWithin(tree, points[i].cast<double>(), radius).size());
  const auto step = std::max<std::size_t>(1, quantile(counts, 0.5) / enough_in_radius);
  Points thinned;
  for (std::size_t i = 0; i < points.size(); i += step)
    thinned.push_back(points[i]);
  return thinned;
}

/// The points along an axis, and the number of points in the annulus around them.
struct Stretch {
  bool
  isClear(double fraction) const
  {
    return in_annulus <= fraction * points.size();
  }

  Indices points;
  double in_annulus = 0;
};

class PinFinder {
public:
  PinFinder(Points points, double radius, double gap)
  : tree_(std::move(points))
  , radius_(radius)
  , gap_(gap)
  , is_tried_(tree_.points().size())
  , is_taken_(tree_.points().size())
  {}

  std::vector<Pin>
  run()
  {
    std::vector<Pin> pins;
    for (Index seed = 0; seed < is_tried_.size(); ++seed) {
      if (is_tried_[seed])
        continue;
      for (const Index i : findWithin(tree_, at(seed), radius_))
        is_tried_[i] = true;
      const std::optional<Axis> axis = guessAxis(seed);
      const Stretch stretch = axis ? follow(*axis) : Stretch();
      std::optional<Pin> pin =
          stretch.isClear(max_annulus_fraction) ? fitPin(stretch.points) : std::nullopt;
      // Another seed among these points would do no better, unless the annulus only
      // just failed the test.
      if (stretch.isClear(max_annulus_fraction) ||
          !stretch.isClear(2 * max_annulus_fraction))
        for (const Index i : stretch.points) {
          is_tried_[i] = true;
          is_taken_[i] = pin.has_value();
        }
      if (pin)
        pins.push_back(std::move(*pin));
    }
    return pins;
  }

private:
  Eigen::Vector3d
  at(Index point) const
  {
    return tree_.points()[point].cast<double>();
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

  /// Among the lines from the seed to its far neighbours, finds the one with most
  /// inliers, and refits it to them.
  std::optional<Axis>
  guessAxis(Index seed) const
  {
    constexpr std::size_t max_trials = 60;
    constexpr int refits = 3;
    const Indices near = findWithin(tree_, at(seed), search_radii * radius_);
    Eigen::MatrixX3f arms(near.size(), 3);
    for (std::size_t n = 0; n < near.size(); ++n)
      arms.row(n) = tree_.points()[near[n]] - tree_.points()[seed];
    // By Pythagoras, a point is near a line if its projection onto the line is nearly
    // as long as its distance from the seed.
    const Eigen::ArrayXf minimum =
        arms.rowwise().squaredNorm().array() - static_cast<float>(radius_ * radius_);
    Eigen::Index maximum = 0;
    Index end = no_index;
    for (std::size_t n = 0; n < near.size(); n += 1 + near.size() / max_trials)
      if (2 * arms.row(n).norm() > search_radii * radius_) {
        const Eigen::Vector3f direction = arms.row(n).normalized();
        const Eigen::Index count =
            ((arms.col(0) * direction.x() + arms.col(1) * direction.y() +
              arms.col(2) * direction.z())
                 .array()
                 .square() > minimum)
                .count();
        end = count > maximum ? near[n] : end;
        maximum = std::max(maximum, count);
      }
    if (end == no_index)
      return std::nullopt;
    Moments best = sumsNear(Axis::Through(at(seed), at(end)), near);
    for (int refit = 0; refit < refits && best.weight > 2; ++refit)
      best = sumsNear(axisOf(best), near);
    return 2 * best.weight < min_pin_size ? std::nullopt : std::optional(axisOf(best));
  }

  /// Collects the points along the axis in both directions, for as long as they
  /// outnumber those in the annulus.
  Stretch
  followOnce(const Axis& axis) const
  {
    const double step = std::max(gap_, radius_);
    Indices points;
    double in_annulus = 0;
    for (const double side : {1, -1})
      for (double position = side * step / 2;; position += side * step) {
        const Eigen::Vector3d place = axis.pointAt(position);
        const std::size_t before = points.size();
        double beside = 0;
        for (const Index i :
             findWithin(tree_, place, std::hypot(step / 2, annulus_radii * radius_)))
          if (const double distance = axis.distance(at(i));
              std::abs(axis.direction().dot(at(i) - place)) <= step / 2 &&
              distance < annulus_radii * radius_) {
            if (distance < radius_ && !is_taken_[i])
              points.push_back(i);
            else
              ++beside;
          }
        if (points.size() - before <= beside) {
          points.resize(before);
          break;
        }
        in_annulus += beside;
      }
    return {points, in_annulus};
  }

  /// Follows the axis and refits it, for as long as that finds more points.
  Stretch
  follow(const Axis& axis) const
  {
    Stretch stretch = followOnce(axis);
    while (2 * stretch.points.size() >= min_pin_size) {
      Stretch more = followOnce(axisOf(sumsOf(stretch.points)));
      if (more.points.size() <= stretch.points.size())
        break;
      stretch = std::move(more);
    }
    return stretch;
  }

  Moments
  sumsOf(const Indices& points) const
  {
    Moments sums;
    for (const Index i : points)
      sums.add(at(i));
    return sums;
  }

  /// Fits a pin to the points. Returns nothing if they are too few or too short, or
  /// flat like a narrow face.
  std::optional<Pin>
  fitPin(const Indices& points) const
  {
    // The ratio of the two variances across the axis.
    constexpr double min_roundness = 0.3;
    // This gives a square with the area of the circle.
    constexpr double side_in_deviations = 1.25;
    if (points.size() < min_pin_size)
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
    if (last - first < search_radii * radius_ ||
        variances[0] < min_roundness * variances[1])
      return std::nullopt;
    Eigen::Vector3d half_sizes = side_in_deviations * variances.cwiseSqrt();
    half_sizes.z() = (last - first) / 2;
    return Pin{sums.centroid() + (first + last) / 2 * axes.col(2), axes, half_sizes};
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
  if (points.empty())
    return {};
  const BoxTree tree(points);
  std::vector<Pin> pins = PinFinder(thinForPins(tree, radius), radius, gap).run();
  std::vector<bool> is_taken(points.size());
  for (Pin& pin : pins) {
    // Thinning shortens a pin a little.
    const double half = pin.half_sizes.z() + radius / 4;
    for (const Index i : findWithin(tree, pin.centre, std::hypot(half, radius)))
      if (const Eigen::Vector3d own =
              pin.axes.transpose() * (points[i].cast<double>() - pin.centre);
          own.head<2>().norm() < radius && std::abs(own.z()) < half && !is_taken[i]) {
        is_taken[i] = true;
        pin.points.push_back(i);
      }
  }
  return pins;
}

} // namespace vsa_pcl::solid
