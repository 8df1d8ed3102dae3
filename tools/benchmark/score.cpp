// SPDX-License-Identifier: BSD-3-Clause
#include <tools/benchmark/score.h>
#include <vsa_pcl/meshing/proxies.h>

namespace vsa_pcl::benchmark {

Score
score(const PclCloud& cloud, const Labels& labels, double tolerance)
{
  const VectorView points(cloud[0].data, cloud.size(), sizeof cloud[0]);
  const Eigen::Vector3d origin = points[0].cast<double>();
  const std::vector<ProxyPlane> planes =
      fitProxies({points, {}}, labels, origin, origin);
  Score result{planes.size()};
  for (std::size_t i = 0; i < labels.size(); ++i) {
    double distance = std::numeric_limits<double>::infinity();
    if (labels[i] != unassigned)
      distance = std::abs(planes[labels[i]].normal.dot(
                     points[i].cast<double>() - origin - planes[labels[i]].centre)) /
                 tolerance;
    result.coverage += (distance <= 1 ? 1.0 : 0.0) / labels.size();
    result.error += std::min(distance * distance, 1.0) / labels.size();
  }
  result.error = std::sqrt(result.error);
  return result;
}

} // namespace vsa_pcl::benchmark
