// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

#include <algorithm>

namespace vsa_pcl {

/// The paper's energy L2,1 (Equation 4): a point costs its weight times the squared
/// distance between its normal and the proxy's.
///
/// An energy gives the operations: `Sums` that add up over points, the `Proxy` that
/// fits them best and its error, and a single point's deviation from a proxy.
class NormalEnergy {
public:
  using Proxy = Eigen::Vector3d;

  struct Sums {
    double weight = 0;
    Eigen::Vector3d normal = Eigen::Vector3d::Zero();

    Sums&
    operator+=(const Sums& other)
    {
      weight += other.weight;
      normal += other.normal;
      return *this;
    }
  };

  struct Fit {
    Proxy proxy = Eigen::Vector3d::UnitZ();
    double error = 0;
  };

  /// The cloud must outlive this. It has no missing normal, and a weight for each
  /// point.
  NormalEnergy(const Cloud& cloud, std::vector<double> weights)
  : cloud_(&cloud)
  , weights_(std::move(weights))
  {
    // Of unit length to double precision, or error() would drift with the point count.
    normals_.reserve(cloud.normals.size());
    for (const Eigen::Vector3f& normal : cloud.normals)
      normals_.push_back(normal.cast<double>().normalized());
  }

  const Cloud&
  cloud() const
  {
    return *cloud_;
  }

  double
  weight(Index point) const
  {
    return weights_[point];
  }

  /// Adds a point (sign 1) or takes it away (sign -1).
  void
  add(Sums& sums, Index point, double sign = 1) const
  {
    sums.weight += sign * weights_[point];
    sums.normal += sign * weights_[point] * normals_[point];
  }

  /// The cost of a point of unit weight.
  double
  deviation(Index point, const Proxy& proxy) const
  {
    return (normals_[point] - proxy).squaredNorm();
  }

  /// The proxy of a region that starts at this point.
  Proxy
  proxyAt(Index point) const
  {
    return normals_[point];
  }

  /// Of the angle between two proxies.
  static double
  cosine(const Proxy& a, const Proxy& b)
  {
    return a.dot(b);
  }

  static double
  error(const Sums& sums)
  {
    const double error = 2 * (sums.weight - sums.normal.norm());
    return error > rounding * std::abs(sums.weight) ? error : 0;
  }

  /// Where the normals cancel, every proxy is as good as any other.
  static Fit
  fit(const Sums& sums)
  {
    const double length = sums.normal.norm();
    return {length > 0 ? Proxy(sums.normal / length) : Proxy::UnitZ(), error(sums)};
  }

private:
  /// An error below this share of the weight is rounding: equal normals cost nothing.
  static constexpr double rounding = 1e-11;

  const Cloud* cloud_;
  std::vector<double> weights_;
  std::vector<Eigen::Vector3d> normals_;
};

} // namespace vsa_pcl
