// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/meshing/paper/intersection.h>

namespace vsa_pcl {
namespace {

/// The planes don't constrain a direction in which their normals' scatter matrix has a
/// smaller eigenvalue.
constexpr double min_spread = 1e-8;

} // namespace

Eigen::Vector3d
intersectPlanes(const std::vector<Plane>& proxies,
                const Labels& regions,
                const Eigen::Vector3d& place)
{
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  Eigen::Vector3d pull = Eigen::Vector3d::Zero();
  double limit = std::numeric_limits<double>::infinity();
  for (const Label region : regions) {
    const Plane& proxy = proxies[region];
    spread += proxy.normal * proxy.normal.transpose();
    pull += proxy.normal * proxy.normal.dot(proxy.centre - place);
    limit = std::min(limit, 2 * (proxy.centre - place).norm());
  }

  const PrincipalAxes axes = principalAxes(spread);
  Eigen::Vector3d vertex = place;
  for (int axis = 0; axis < 3; ++axis) {
    if (axes.variances[axis] < min_spread)
      continue;
    const double move = axes.directions.col(axis).dot(pull) / axes.variances[axis];
    vertex += axes.directions.col(axis) *
              (std::abs(move) <= limit ? move : limit * limit / move);
  }
  return vertex;
}

} // namespace vsa_pcl
