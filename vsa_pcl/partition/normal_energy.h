// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

#include <algorithm>

namespace vsa_pcl {

/// The paper's L2,1 energy (Equation 4). The cost of a point is its weight times the
/// squared distance between its normal and the proxy's normal.
///
/// Every energy gives the operations the same interface: `Sums` that are additive over
/// points, the best-fitting `Proxy` and its error for given sums, and the deviation of
/// a single point from a proxy.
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

  /// The cloud must outlive the energy and have no missing normal. `weights` has one
  /// value for each point.
  NormalEnergy(const Cloud& cloud, std::vector<double> weights)
  : cloud_(&cloud)
  , weights_(std::move(weights))
  {
    // Normalize in double precision, or error() would drift with the number of points.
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

  /// Adds a point to the sums (sign 1) or removes it from them (sign -1).
  void
  add(Sums& sums, Index point, double sign = 1) const
  {
    sums.weight += sign * weights_[point];
    sums.normal += sign * weights_[point] * normals_[point];
  }

  /// Returns the cost that the point would have with a weight of 1.
  double
  deviation(Index point, const Proxy& proxy) const
  {
    return (normals_[point] - proxy).squaredNorm();
  }

  /// Returns the initial proxy of a region that is seeded at this point.
  Proxy
  proxyAt(Index point) const
  {
    return normals_[point];
  }

  /// Returns the error of the best-fitting proxy.
  static double
  error(const Sums& sums)
  {
    const double error = 2 * (sums.weight - sums.normal.norm());
    return error > rounding * std::abs(sums.weight) ? error : 0;
  }

  /// Returns the best-fitting proxy and its error. If the normals sum to zero, all
  /// proxies are equally good.
  static Fit
  fit(const Sums& sums)
  {
    const double length = sums.normal.norm();
    return {length > 0 ? Proxy(sums.normal / length) : Proxy::UnitZ(), error(sums)};
  }

private:
  /// An error below this fraction of the weight is rounding error. It counts as zero,
  /// so that equal normals cost nothing.
  static constexpr double rounding = 1e-11;

  const Cloud* cloud_;
  std::vector<double> weights_;
  std::vector<Eigen::Vector3d> normals_;
};

} // namespace vsa_pcl
