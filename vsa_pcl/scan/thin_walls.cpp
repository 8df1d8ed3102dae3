// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/scan/thin_walls.h>

#include <array>

namespace vsa_pcl {
namespace {

/// Two layers that are fitted to mere noise keep about half of its thickness.
constexpr double clear_layers = 0.25;
/// Layers with no noise at all come from rounded coordinates.
constexpr double exact_layers = 0.01;
constexpr int refits = 3;

/// The RMS distance of a patch's points from the nearer of two parallel planes.
double
thicknessOfLayers(const Patch& patch)
{
  Eigen::Vector3d normal = patch.normal;
  Eigen::Vector3d between = Eigen::Vector3d::Zero();
  for (const Eigen::Vector3d& offset : patch.offsets)
    between += offset / patch.offsets.size();
  double variance = 0;
  for (int refit = 0; refit < refits; ++refit) {
    std::array<Moments, 2> layers;
    for (const Eigen::Vector3d& offset : patch.offsets)
      layers[normal.dot(offset - between) > 0 ? 1 : 0].add(offset);
    const auto& [back, front] = layers;
    if (back.weight == 0 || front.weight == 0)
      return patch.thickness;
    const PrincipalAxes axes = principalAxes(back.weight * back.covariance() +
                                             front.weight * front.covariance());
    normal = axes.directions.col(0);
    between = (back.centroid() + front.centroid()) / 2;
    variance = axes.variances[0];
  }
  // The two planes use up four degrees of freedom.
  return std::sqrt(variance / std::max(patch.offsets.size() - 4.0, 1.0));
}

} // namespace

std::optional<double>
findNoiseInLayers(const Patches& patches)
{
  const double noise = quantile(patches, 0.5, thicknessOfLayers);
  const double whole =
      quantile(patches, 0.5, [](const Patch& p) { return p.thickness; });
  if (noise > exact_layers * whole && noise < clear_layers * whole)
    return noise;
  return std::nullopt;
}

} // namespace vsa_pcl
