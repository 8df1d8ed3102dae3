// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/solid/caps.h>

#include <optional>
#include <random>

namespace vsa_pcl::solid {
namespace {

using BorderSample = FreeBorder::Sample;
using BorderSamples = std::vector<BorderSample>;

constexpr int max_caps = 6;
constexpr int ransac_trials = 300;
/// How far a rim may deviate from its cap, in radii of the scene.
constexpr double max_rim_deviation = 0.04;
/// In spacings.
constexpr double min_rim_length = 30;

/// Whether the border sample lies on the cap, and its patch heads out through the
/// cap there.
bool
isOnRim(const BorderSample& sample, const PlaneBasis& cap, double band)
{
  constexpr double min_sine = 0.1;
  return std::abs(cap.signedDistance(sample.at)) < band &&
         sample.outward.dot(cap.normal) > min_sine * sample.outward.norm() &&
         std::abs(sample.normal.dot(cap.normal)) < 1 - min_sine * min_sine;
}

Moments
rimOf(const BorderSamples& samples, const PlaneBasis& cap, double band)
{
  Moments rim;
  for (const BorderSample& sample : samples)
    if (isOnRim(sample, cap, band))
      rim.add(sample.at, sample.outward.norm());
  return rim;
}

/// Finds by RANSAC the plane with the longest rim that is not a straight line.
std::optional<PlaneBasis>
findCap(const BorderSamples& samples,
        double band,
        double min_length,
        std::mt19937& random)
{
  std::optional<PlaneBasis> best;
  for (int trial = 0; trial < ransac_trials; ++trial) {
    std::array<Eigen::Vector3d, 3> at;
    for (Eigen::Vector3d& point : at)
      point = samples[random() % samples.size()].at;
    const Eigen::Vector3d normal = (at[1] - at[0]).cross(at[2] - at[0]);
    if (normal.isZero(0))
      continue;
    const Moments rim = rimOf(samples, {at[0], normal.normalized()}, band);
    if (rim.weight <= min_length)
      continue;
    const PrincipalAxes axes = rim.principalAxes();
    const double agreement = axes.directions.col(0).dot(normal.normalized());
    if (axes.variances[1] > band * band / 4 && std::abs(agreement) > 0.9) {
      min_length = rim.weight;
      best = {rim.centroid(), std::copysign(1.0, agreement) * axes.directions.col(0)};
    }
  }
  return best;
}

/// Moves the cap outward until it cuts off hardly any of the rim.
void
moveOut(PlaneBasis& cap, const BorderSamples& rim)
{
  constexpr double fraction = 0.97;
  cap.centre += cap.normal * quantile(rim, fraction, [&](const BorderSample& sample) {
                  return cap.signedDistance(sample.at);
                });
}

} // namespace

void
addCaps(SupportPlanes& planes, const Scene& scene, const FreeBorder& border)
{
  const double reach = scene.spacing + scene.tolerance;
  const double band = std::max(max_rim_deviation, reach);
  std::mt19937 random(1);
  BorderSamples samples = border.samples;
  for (int count = 0; count < max_caps && !samples.empty(); ++count) {
    std::optional<PlaneBasis> cap =
        findCap(samples, band, min_rim_length * scene.spacing, random);
    if (!cap)
      return;
    const auto first = std::stable_partition(
        samples.begin(), samples.end(), [&](const BorderSample& sample) {
          return !isOnRim(sample, *cap, band);
        });
    const BorderSamples rim(first, samples.end());
    samples.erase(first, samples.end());
    if (rim.empty())
      return;
    moveOut(*cap, rim);

    const auto same =
        std::find_if(planes.begin(), planes.end(), [&](const SupportPlane& p) {
          return std::all_of(rim.begin(), rim.end(), [&](const BorderSample& sample) {
            return std::abs(p.basis.signedDistance(cap->project(sample.at))) < reach;
          });
        });
    if (same == planes.end())
      planes.push_back({SupportPlane::cap, *cap});
    else
      same->kind = SupportPlane::cap;
  }
}

} // namespace vsa_pcl::solid
