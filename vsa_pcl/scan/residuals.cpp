// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/geometry/smallest_eigenvalue.h>
#include <vsa_pcl/scan/residuals.h>

namespace vsa_pcl {
namespace {

/// A sensor's errors are correlated over far fewer points.
constexpr double window_points = 1000;
/// A face is at least this much wider than its noise, both as standard deviations. What
/// is thicker is a bend or a crease, unless its single leaves are as rough.
constexpr double face_aspect = 16;
/// A smaller cluster may be thin by chance.
constexpr double trusted_points = 150;

/// With no regard to outliers. Of the two sides of a thin wall, that within a side.
double
deviationFrom(const Plane& plane,
              const std::vector<Eigen::Vector3d>& sample,
              double step)
{
  // Of a normal distribution. The median is zero if most points lie on one level.
  constexpr double within_deviation = 0.683;
  // Mere noise keeps 0.6 of its deviation in its two halves.
  constexpr double clear_layers = 0.25;
  constexpr std::size_t least_for_layers = 60;
  const auto height = [&](const Eigen::Vector3d& point) {
    return plane.signedDistance(point);
  };
  const auto spread = [&](double low, double high) {
    const auto offset = [&](const Eigen::Vector3d& point) {
      return std::min(std::abs(height(point) - low), std::abs(height(point) - high));
    };
    return quantile(sample, within_deviation, offset);
  };
  const double whole = spread(0, 0);
  // A voxel filter may cut a wall into two layers that are closer than its points.
  constexpr double closest_layers = 0.6; // In steps
  if (sample.size() < least_for_layers || 2 * whole < closest_layers * step)
    return whole;
  const double layers =
      spread(quantile(sample, 0.25, height), quantile(sample, 0.75, height));
  return layers < clear_layers * whole ? layers : whole;
}

Residual
measureWindow(const Points& points,
              const Leaves& leaves,
              const Indices& window,
              const Cluster& cluster)
{
  constexpr double judged_points = 128;
  constexpr Index least_leaf = 5;
  // The flatter leaves hold no crease, but understate the noise: the octree cuts it
  // into layers.
  constexpr double flat_share = 0.25;
  constexpr double leaves_understate = 2.5;
  const auto stride =
      static_cast<Index>(1 + std::min(cluster.count, window_points) / judged_points);
  std::vector<Eigen::Vector3d> sample;
  std::vector<double> variances;
  Moments sums;
  Index skipped = 0;
  for (const Index n : window) {
    const Leaf& leaf = leaves[n];
    if (leaf.count >= least_leaf && skipped < leaf.count)
      variances.push_back(smallestEigenvalue<2>(leaf.covariance.cast<double>()) *
                          leaf.count / (leaf.count - 3));
    for (; skipped < leaf.count; skipped += stride)
      sums.add(sample.emplace_back(points[leaf.first + skipped].cast<double>() -
                                   cluster.plane.centre));
    skipped -= leaf.count;
  }
  const double step = leaves[window[window.size() / 2]].step;
  const double correction = std::sqrt(sums.weight / std::max(sums.weight - 3, 1.0));
  const double whole =
      correction *
      deviationFrom({Eigen::Vector3d::Zero(), cluster.plane.normal}, sample, step);
  const double own =
      cluster.count < window_points
          ? whole
          : std::min(whole, correction * deviationFrom(sums.plane(), sample, step));
  const double roughness =
      variances.empty()
          ? 0
          : leaves_understate * std::sqrt(quantile(variances, flat_share));
  // A cluster of many windows has kept its thickness as it grew, and may be stouter.
  constexpr double stouter = 2;
  const double thin =
      cluster.width / face_aspect *
      std::clamp(std::sqrt(cluster.count / window_points), 1.0, stouter);
  const double flatness = thin / std::max(whole, thin);
  // The leaves would show a noise below a step. So the thicker a cluster is for a face,
  // the less its width tells.
  const double most =
      std::max(thin < step ? thin * flatness * flatness : thin, roughness);
  const double trust = std::min(cluster.count / trusted_points, 1.0) * flatness;
  return {static_cast<float>(std::min(own, most)),
          static_cast<float>(std::min(whole, most)),
          static_cast<float>(trust * trust)};
}

} // namespace

Buffer<Residual>
measureResiduals(const Points& points, const Leaves& leaves, const Clusters& clusters)
{
  struct Filling {
    Index window = no_index;
    double room = 0; ///< In points
  };
  std::vector<Filling> fillings(clusters.list.size());
  std::vector<Indices> windows;
  for (Index leaf = 0; leaf < leaves.size(); ++leaf) {
    const Cluster& cluster = clusters.list[clusters.of_leaf[leaf]];
    Filling& filling = fillings[clusters.of_leaf[leaf]];
    if (!cluster.is_surface)
      continue;
    if (filling.room <= 0) {
      filling.window = windows.size();
      filling.room +=
          std::ceil(cluster.count / std::ceil(cluster.count / window_points));
      windows.emplace_back();
    }
    windows[filling.window].push_back(leaf);
    filling.room -= leaves[leaf].count;
  }
  Buffer<Residual> residuals(leaves.size());
  forEachIndex(windows.size(), 8, [&](std::size_t n) {
    const Cluster& cluster = clusters.list[clusters.of_leaf[windows[n][0]]];
    const Residual residual = measureWindow(points, leaves, windows[n], cluster);
    for (const Index leaf : windows[n])
      residuals[leaf] = residual;
  });
  return residuals;
}

} // namespace vsa_pcl
