// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/origin.h>

namespace vsa_pcl {
namespace {

constexpr std::size_t sample_size = 1000;
/// The share of the points that may be strays, at each end of an axis.
constexpr double most_strays = 0.1;
/// A difference of floats is exact if neither is over twice the other. So many sizes
/// from zero, that holds well beyond the bulk. Any nearer, moving gains two bits at
/// most.
constexpr double far_sizes = 4;

} // namespace

Eigen::Vector3f
chooseOrigin(const ScanView& cloud, const std::vector<bool>& excluded)
{
  std::vector<Eigen::Vector3d> sample;
  const std::size_t step = 1 + cloud.size() / sample_size;
  for (std::size_t row = 0; row < cloud.size();)
    if (isValid(cloud.scaledPoint(row)) && (excluded.empty() || !excluded[row])) {
      sample.push_back(cloud.scaledPoint(row));
      row += step;
    }
    else
      ++row;
  if (sample.empty())
    return Eigen::Vector3f::Zero();

  const auto at = [&](double share) {
    Eigen::Array3d values;
    for (int axis = 0; axis < 3; ++axis)
      values[axis] =
          quantile(sample, share, [&](const Eigen::Vector3d& p) { return p[axis]; });
    return values;
  };
  const Eigen::Array3d middle = at(0.5);
  const double size = (at(1 - most_strays) - at(most_strays)).maxCoeff();
  return (middle.abs() > far_sizes * size).select(middle, 0).cast<float>();
}

} // namespace vsa_pcl
