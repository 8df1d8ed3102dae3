// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/compare/score.h>
#include <vsa_pcl/partition/tally.h>

namespace vsa_pcl::compare {
namespace {

/// Returns the L2,1 error of unit normals against their best proxy, given their count
/// and their sum.
double
l21Error(double count, const Eigen::Vector3d& sum)
{
  return std::max(0.0, 2 * (count - sum.norm()));
}

} // namespace

Score
score(const Scan& scan, const Labels& labels, double tolerance)
{
  Labels own(scan.entryCount());
  for (Index i = 0; i < own.size(); ++i)
    own[i] = labels[scan.rowOf(i)];
  std::vector<Plane> planes;
  for (const Moments& moments : sumLabels(
           own, *std::max_element(labels.begin(), labels.end()) + 1, [&](Index i) {
             return scan.pointOf(i);
           }))
    planes.push_back(moments.weight > 0 ? moments.plane() : Plane());
  std::vector<Eigen::Vector4d> sums(planes.size(), Eigen::Vector4d::Zero());
  Score result;
  const double valid = own.size();
  double labelled = 0;
  for (Index i = 0; i < own.size(); ++i) {
    if (own[i] == unassigned)
      continue;
    const Plane& plane = planes[own[i]];
    const double distance = std::abs(plane.signedDistance(scan.pointOf(i)));
    const Eigen::Vector3d normal = scan.normalOf(i).cast<double>();
    sums[own[i]].head<3>() += normal.dot(plane.normal) < 0 ? -normal : normal;
    sums[own[i]].w() += normal.norm();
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
scoreAsPaper(const Cloud& cloud, const Labels& labels)
{
  PaperScore result;
  result.sizes.resize(*std::max_element(labels.begin(), labels.end()) + 1);
  struct Sums {
    Eigen::Vector3d centre = Eigen::Vector3d::Zero();
    Eigen::Vector3d normal = Eigen::Vector3d::Zero();
  };
  std::vector<Sums> sums(result.sizes.size());
  for (Index i = 0; i < labels.size(); ++i) {
    ++result.sizes[labels[i]];
    sums[labels[i]].centre += cloud.points[i].cast<double>();
    sums[labels[i]].normal += cloud.normals[i].cast<double>();
  }
  for (Index i = 0; i < labels.size(); ++i) {
    const Sums& sum = sums[labels[i]];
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
