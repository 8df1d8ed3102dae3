// SPDX-License-Identifier: BSD-3-Clause
#include <tools/compare/score.h>
#include <vsa_pcl/meshing/paper/proxies.h>
#include <vsa_pcl/scan/normals.h>

namespace vsa_pcl::compare {
namespace {

/// So that the sums stay small.
Eigen::Vector3d
firstValid(const VectorView& points)
{
  for (std::size_t i = 0; i < points.size(); ++i)
    if (isValid(points[i]))
      return points[i].cast<double>();
  return Eigen::Vector3d::Zero();
}

/// The L2,1 error of unit normals about their best proxy, from their number and their
/// sum.
double
l21Error(double count, const Eigen::Vector3d& sum)
{
  return std::max(0.0, 2 * (count - sum.norm()));
}

} // namespace

Score
score(const CloudView& cloud, const Labels& labels, double tolerance)
{
  const Eigen::Vector3d origin = firstValid(cloud.points);
  const std::vector<ProxyPlane> planes = fitProxies(cloud, labels, origin, origin);
  std::vector<Eigen::Vector4d> sums(planes.size(), Eigen::Vector4d::Zero());
  Score result;
  double valid = 0;
  double labelled = 0;
  for (Index i = 0; i < labels.size(); ++i) {
    if (!isValid(cloud.points[i]))
      continue;
    ++valid;
    if (labels[i] == unassigned)
      continue;
    const ProxyPlane& plane = planes[labels[i]];
    const double distance = std::abs(
        plane.normal.dot(cloud.points[i].cast<double>() - origin - plane.centre));
    const Eigen::Vector3d normal = givenNormal(cloud.normals, i).cast<double>();
    sums[labels[i]].head<3>() += normal.dot(plane.normal) < 0 ? -normal : normal;
    sums[labels[i]].w() += normal.norm();
    ++labelled;
    result.coverage += distance <= tolerance ? 1 : 0;
    result.rms += distance * distance;
    result.largest = std::max(result.largest, distance);
    result.error += std::pow(std::min(distance / tolerance, 1.0), 2);
  }
  for (const Eigen::Vector4d& sum : sums)
    result.l21 += l21Error(sum.w(), sum.head<3>());
  result.regions = planes.size();
  result.coverage /= valid;
  result.error = std::sqrt((result.error + valid - labelled) / valid);
  result.rms = std::sqrt(result.rms / labelled);
  result.l21 /= labelled;
  if (labelled == 0)
    result.largest = result.rms;
  return result;
}

PaperScore
scoreAsPaper(const CloudView& cloud, const Labels& labels)
{
  PaperScore result;
  result.sizes.resize(*std::max_element(labels.begin(), labels.end()) + 1);
  std::vector<ProxyPlane> sums(result.sizes.size());
  for (Index i = 0; i < labels.size(); ++i) {
    ++result.sizes[labels[i]];
    sums[labels[i]].centre += cloud.points[i].cast<double>();
    sums[labels[i]].normal += cloud.normals[i].cast<double>();
  }
  for (Index i = 0; i < labels.size(); ++i) {
    const ProxyPlane& sum = sums[labels[i]];
    const Eigen::Vector3d offset =
        cloud.points[i].cast<double>() - sum.centre / result.sizes[labels[i]];
    result.mean_squared_error +=
        std::pow(sum.normal.normalized().dot(offset), 2) / labels.size();
  }
  for (std::size_t region = 0; region < sums.size(); ++region)
    result.l21 += l21Error(result.sizes[region], sums[region].normal);
  return result;
}

} // namespace vsa_pcl::compare
