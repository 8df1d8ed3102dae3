// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>
#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl {

/// The energy of the plane method. A point at distance d from the proxy plane, whose
/// normal makes an angle a with the plane's normal, costs
/// `(d / t)^2 + normal_weight sin^2 a`. Here t is the point's tolerance, which equals
/// `scale` for a point of weight 1. The signs of the normals do not matter. A cell
/// costs the sum of its points' costs. The interface is described at NormalEnergy.
class PlaneEnergy {
public:
  using Proxy = BasicPlane<float>;

  /// The sums of 1, v, v q and v q q^T - w n n^T over the points, where q = p / scale,
  /// v is the point's weight, n is its normal and w is the normal weight.
  struct Sums {
    double count = 0;
    double weight = 0;
    Eigen::Vector3d first = Eigen::Vector3d::Zero();
    Eigen::Vector3d squares = Eigen::Vector3d::Zero();  ///< xx, yy, zz
    Eigen::Vector3d products = Eigen::Vector3d::Zero(); ///< xy, yz, zx

    Sums&
    operator+=(const Sums& other)
    {
      count += other.count;
      weight += other.weight;
      first += other.first;
      squares += other.squares;
      products += other.products;
      return *this;
    }
  };

  struct Fit {
    Proxy proxy;
    double error = 0;
  };

  /// The cloud must outlive the energy and have no missing normal.
  PlaneEnergy(const Cloud& cloud, double scale, double normal_weight)
  : cloud_(&cloud)
  , inverse_scale_(1 / scale)
  , normal_weight_(normal_weight)
  {}

  const Cloud&
  cloud() const
  {
    return *cloud_;
  }

  double
  scale() const
  {
    return 1 / inverse_scale_;
  }

  double
  toleranceAt(Index point) const
  {
    return scale() / std::sqrt(cloud_->weight(point));
  }

  double
  weight(Index point) const
  {
    return cloud_->size(point);
  }

  void
  add(Sums& sums, Index point, double sign = 1) const
  {
    const double count = sign * cloud_->size(point);
    const double weight = count * cloud_->weight(point);
    const Eigen::Vector3d q = cloud_->points[point].cast<double>() * inverse_scale_;
    const Eigen::Vector3d n = cloud_->normals[point].cast<double>();
    const Eigen::Vector3d weighted_q = weight * q;
    const Eigen::Vector3d weighted_n = count * normal_weight_ * n;
    sums.count += count;
    sums.weight += weight;
    sums.first += weighted_q;
    for (int axis = 0; axis < 3; ++axis) {
      const int next = (axis + 1) % 3;
      sums.squares[axis] += weighted_q[axis] * q[axis] - weighted_n[axis] * n[axis];
      sums.products[axis] += weighted_q[axis] * q[next] - weighted_n[axis] * n[next];
    }
    if (cloud_->isPoint(point))
      return;
    const Eigen::Matrix3f& covariance = cloud_->covariances[cloud_->cells[point].shape];
    const double factor = weight * inverse_scale_ * inverse_scale_;
    for (int axis = 0; axis < 3; ++axis) {
      sums.squares[axis] += factor * covariance(axis, axis);
      sums.products[axis] += factor * covariance(axis, (axis + 1) % 3);
    }
  }

  double
  deviation(Index point, const Proxy& proxy) const
  {
    const float distance = proxy.signedDistance(cloud_->points[point]);
    float squared = distance * distance;
    if (!cloud_->isPoint(point))
      squared +=
          varianceAlong(proxy.normal, cloud_->covariances[cloud_->cells[point].shape]);
    const double cosine = proxy.normal.dot(cloud_->normals[point]);
    return cloud_->weight(point) * inverse_scale_ * inverse_scale_ * squared +
           normal_weight_ * (1 - cosine * cosine);
  }

  Proxy
  proxyAt(Index point) const
  {
    return {cloud_->points[point], cloud_->normals[point]};
  }

  static double
  cosine(const Proxy& a, const Proxy& b)
  {
    return std::abs(a.normal.dot(b.normal));
  }

  double
  error(const Sums& sums) const;

  Fit
  fit(const Sums& sums) const;

private:
  Eigen::Matrix3d
  costOfNormal(const Sums& sums) const;

  const Cloud* cloud_;
  double inverse_scale_;
  double normal_weight_;
};

} // namespace vsa_pcl
