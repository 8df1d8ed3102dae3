// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/meshing/paper/proxies.h>
#include <vsa_pcl/scan/normals.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// Points whose second variance is below this share of the largest lie on a line.
constexpr double line_variance = 1e-10;

} // namespace

std::vector<ProxyPlane>
fitProxies(const CloudView& cloud,
           const Labels& labels,
           const Eigen::Vector3d& origin,
           const Eigen::Vector3d& viewpoint)
{
  const std::size_t count = *std::max_element(labels.begin(), labels.end()) + 1;
  std::vector<Moments> moments(count);
  std::vector<Eigen::Vector3d> normal_sums(count, Eigen::Vector3d::Zero());
  for (Index row = 0; row < labels.size(); ++row)
    if (labels[row] != unassigned && isValid(cloud.points[row])) {
      moments[labels[row]].add(cloud.points[row].cast<double>() - origin);
      normal_sums[labels[row]] += givenNormal(cloud.normals, row).cast<double>();
    }

  std::vector<ProxyPlane> proxies(count);
  for (std::size_t label = 0; label < count; ++label) {
    if (moments[label].weight == 0)
      continue;
    ProxyPlane& proxy = proxies[label];
    proxy.centre = moments[label].centroid();
    const PrincipalAxes axes = moments[label].principalAxes();
    const Eigen::Vector3d& sum = normal_sums[label];
    proxy.normal = axes.variances[1] > line_variance * axes.variances[2]
                       ? axes.directions.col(0)
                       : sum.normalized();
    if (proxy.normal.dot(sum.isZero(0) ? viewpoint - origin - proxy.centre : sum) < 0)
      proxy.normal = -proxy.normal;
  }
  return proxies;
}

} // namespace vsa_pcl
