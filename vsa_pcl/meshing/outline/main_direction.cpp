// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/main_direction.h>

namespace vsa_pcl {
namespace {

constexpr double largest_sine = 0.2;
/// Sides that run every way have a support of about 0.17.
constexpr double least_support = 0.33;
/// So many of the largest primitives lend their direction, which counts for more.
constexpr std::size_t most_lenders = 6;
constexpr double lent_weight = 1.5;

Points2
sidesOf(const std::vector<Outline>& outlines)
{
  constexpr double crease_weight = 2; // Its direction is exact
  Points2 sides;
  for (const Outline& outline : outlines)
    for (std::size_t s = 0; s < outline.size(); ++s)
      sides.emplace_back((endOf(outline, s) - outline[s].start) *
                         (outline[s].neighbour == no_index ? 1 : crease_weight));
  return sides;
}

class Compass {
public:
  explicit Compass(Points2 sides) : sides_(std::move(sides))
  {
    for (const Eigen::Vector2d& side : sides_)
      whole_ += side.norm();
    std::stable_sort(sides_.begin(), sides_.end(), [](const auto& a, const auto& b) {
      return a.squaredNorm() > b.squaredNorm();
    });
  }

  /// About the share of the length that runs along or across a direction.
  double
  supportOf(const Eigen::Vector2d& direction) const
  {
    double length = 0;
    for (const Eigen::Vector2d& side : sides_) {
      const double aside =
          cross(alongMainDirection(direction, side), side) / largest_sine;
      if (side.squaredNorm() > aside * aside)
        length += (side.squaredNorm() - aside * aside) / side.norm();
    }
    return length / whole_;
  }

  /// For each of the longest sides, the mean direction of those that agree with it.
  Points2
  candidates() const
  {
    constexpr std::size_t most = 8;
    Points2 directions;
    for (std::size_t s = 0; s < std::min(most, sides_.size()); ++s)
      directions.push_back(meanAbout(sides_[s].normalized()));
    return directions;
  }

private:
  Eigen::Vector2d
  meanAbout(const Eigen::Vector2d& direction) const
  {
    Eigen::Vector2d sum = Eigen::Vector2d::Zero(); // Along the direction, and across
    for (const Eigen::Vector2d& side : sides_) {
      const Eigen::Vector2d axis = alongMainDirection(direction, side);
      if (std::abs(cross(axis, side)) < largest_sine / 2 * side.norm())
        sum += side.squaredNorm() * Eigen::Vector2d(axis.dot(side), cross(axis, side));
    }
    return Eigen::Rotation2Dd(std::atan2(sum.y(), sum.x())) * direction;
  }

  Points2 sides_;
  double whole_ = 0;
};

} // namespace

Points2
findMainDirections(const std::vector<std::vector<Outline>>& outlines,
                   const Scene& scene)
{
  Indices order = allIndices(outlines.size());
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return scene.primitives[a].footprint.area > scene.primitives[b].footprint.area;
  });
  Points2 directions(outlines.size(), Eigen::Vector2d::Zero());
  std::vector<Eigen::Matrix3d> lent; // Three axes
  for (const Index p : order) {
    const PlaneBasis& frame = scene.primitives[p].frame;
    const Compass compass(sidesOf(outlines[p]));
    double best = least_support;
    const auto offer = [&](const Eigen::Vector2d& direction, double weight) {
      if (const double support = weight * compass.supportOf(direction);
          support > best) {
        best = support;
        directions[p] = direction;
      }
    };
    for (const Eigen::Matrix3d& axes : lent) {
      Eigen::Index level = 0;
      if ((frame.normal.transpose() * axes).cwiseAbs().minCoeff(&level) <
          largest_sine / 2)
        offer(frame.flatten(frame.centre + axes.col(level)).normalized(), lent_weight);
    }
    for (const Eigen::Vector2d& direction : compass.candidates())
      offer(direction, 1);
    if (!directions[p].isZero(0) && lent.size() < most_lenders) {
      const Eigen::Vector3d along = frame.lift(directions[p]) - frame.centre;
      lent.emplace_back() << along, frame.normal.cross(along), frame.normal;
    }
  }
  return directions;
}

Eigen::Vector2d
findMainDirection(Points2 sides)
{
  const Compass compass(std::move(sides));
  const Points2 directions = compass.candidates();
  return *std::max_element(
      directions.begin(), directions.end(), [&](const auto& a, const auto& b) {
        return compass.supportOf(a) < compass.supportOf(b);
      });
}

Eigen::Vector2d
alongMainDirection(const Eigen::Vector2d& main_direction,
                   const Eigen::Vector2d& direction)
{
  const Eigen::Vector2d axis =
      std::abs(main_direction.dot(direction)) >
              std::abs(cross(main_direction, direction))
          ? main_direction
          : Eigen::Vector2d(-main_direction.y(), main_direction.x());
  return axis.dot(direction) < 0 ? -axis : axis;
}

} // namespace vsa_pcl
