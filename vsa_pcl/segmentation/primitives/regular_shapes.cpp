// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/geometry/plane_basis.h>
#include <vsa_pcl/segmentation/primitives/dimensions.h>
#include <vsa_pcl/segmentation/primitives/regular_shapes.h>

#include <set>

namespace vsa_pcl::primitives {
namespace {

/// A shape's dimensions as a Gaussian. A constraint conditions it, so that the other
/// dimensions follow as a new fit would move them.
struct Estimate {
  /// Moves the three dimensions from `position` on to `target`, along one direction.
  void
  constrain(int position,
            const Eigen::Vector3d& direction,
            const Eigen::Vector3d& target)
  {
    Dimensions::Vector row = Dimensions::Vector::Zero();
    row.segment<3>(position) = direction;
    constrain(row, direction.dot(target));
  }

  void
  constrain(const Dimensions::Vector& row, double value)
  {
    const Dimensions::Vector pull = covariance * row;
    const double variance = row.dot(pull);
    const double gap = value - row.dot(mean);
    if (!(variance > 0)) {
      cost = std::numeric_limits<double>::infinity();
      return;
    }
    cost += gap * gap / variance;
    mean += gap / variance * pull;
    covariance -= pull * pull.transpose() / variance;
  }

  Eigen::Vector3d
  centre() const
  {
    return mean.segment<3>(Dimensions::centre_at);
  }

  Dimensions::Vector mean;
  Eigen::Matrix<double, 9, 9> covariance;
  double cost = 0; ///< The squared Mahalanobis distance that it has moved
};

class Regularizer {
public:
  void
  add(const RegularShape& regular)
  {
    CurvedShape& shape = *regular.shape;
    Estimate estimate{shape.toVector(), shape.covariance};
    Eigen::Vector3d axis = Eigen::Vector3d::Zero();
    if (shape.hasAxis()) {
      axis = std::copysign(1.0, regular.axis.dot(shape.axis)) * regular.axis;
      const PlaneBasis across(shape.centre, axis);
      for (const Eigen::Vector3d& direction : {across.u, across.v})
        estimate.constrain(Dimensions::axis_at, direction, axis);
      estimate.cost = 0; // The axis had an allowance of its own
    }
    const CurvedShape* leader = alignCentre(estimate, shape, axis, regular.allowance);
    const double radius = equalize(
        estimate, Dimensions::radius_at, shape.kind() != Kind::cone, regular.allowance);
    const double minor_radius = equalize(estimate,
                                         Dimensions::minor_radius_at,
                                         shape.kind() == Kind::torus,
                                         regular.allowance);

    // The relations are set again, so that rounding leaves them exact.
    const Eigen::Vector3d centre = leader == nullptr
                                       ? estimate.centre()
                                       : nearestTo(*leader, axis, estimate.centre());
    static_cast<Dimensions&>(shape) = {
        centre, axis, radius, estimate.mean[Dimensions::half_angle_at], minor_radius};
    if (shape.kind() != Kind::cone)
      radii_.insert(radius);
    if (shape.kind() == Kind::torus)
      radii_.insert(minor_radius);
    shape.surface = surfaceOf(shape);
    shape.is_regular = true;
    if (leader == nullptr)
      leaders_.push_back(&shape);
  }

private:
  /// Where a centre must go to be coaxial or concentric with a leader. `axis` is zero
  /// for a sphere.
  static Eigen::Vector3d
  nearestTo(const CurvedShape& leader,
            const Eigen::Vector3d& axis,
            const Eigen::Vector3d& centre)
  {
    const Eigen::Vector3d& along = leader.hasAxis() ? leader.axis : axis;
    return leader.centre + along.dot(centre - leader.centre) * along;
  }

  /// Returns the first leader whose axis or centre it can share, or null.
  const CurvedShape*
  alignCentre(Estimate& estimate,
              const CurvedShape& shape,
              const Eigen::Vector3d& axis,
              double allowance) const
  {
    const double reach = std::sqrt(allowance) * shape.errors().centre;
    for (const CurvedShape* leader : leaders_) {
      const Eigen::Vector3d target = nearestTo(*leader, axis, estimate.centre());
      if ((target - estimate.centre()).norm() > reach ||
          (leader->hasAxis() && shape.hasAxis() && leader->axis != axis &&
           leader->axis != -axis))
        continue;
      const Eigen::Vector3d along = leader->hasAxis() ? leader->axis : axis;
      const PlaneBasis across(
          target, along.isZero(0) ? Eigen::Vector3d::UnitZ().eval() : along);
      Estimate trial = estimate;
      trial.constrain(Dimensions::centre_at, across.u, target);
      trial.constrain(Dimensions::centre_at, across.v, target);
      if (along.isZero(0))
        trial.constrain(Dimensions::centre_at, across.normal, target);
      if (trial.cost <= allowance) {
        estimate = trial;
        return leader;
      }
    }
    return nullptr;
  }

  /// Makes a radius equal to the nearest earlier one, if it `is_radius` and that is
  /// allowed. Returns its value.
  double
  equalize(Estimate& estimate, int position, bool is_radius, double allowance) const
  {
    const double own = estimate.mean[position];
    if (!is_radius)
      return own;
    auto nearest = radii_.lower_bound(own);
    if (nearest != radii_.begin() &&
        (nearest == radii_.end() || own - *std::prev(nearest) < *nearest - own))
      --nearest;
    if (nearest != radii_.end()) {
      Estimate trial = estimate;
      trial.constrain(Dimensions::Vector::Unit(position), *nearest);
      if (trial.cost <= allowance) {
        estimate = trial;
        return *nearest;
      }
    }
    return own;
  }

  std::vector<const CurvedShape*> leaders_;
  std::set<double> radii_;
};

} // namespace

void
makeShapesRegular(const std::vector<RegularShape>& shapes)
{
  std::vector<RegularShape> sorted = shapes;
  std::stable_sort(
      sorted.begin(), sorted.end(), [](const RegularShape& a, const RegularShape& b) {
        return a.shape->errors().radius < b.shape->errors().radius;
      });
  Regularizer regularizer;
  for (const RegularShape& shape : sorted) {
    checkCancelled();
    regularizer.add(shape);
  }
}

} // namespace vsa_pcl::primitives
