// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/noise.h>
#include <vsa_pcl/search/batch_search.h>

namespace vsa_pcl {
namespace {

constexpr std::size_t most_places = 512;
/// A place stands for at least so many sites, and a thinned cloud keeps so many.
constexpr std::size_t least_sites = 128;
/// Each place takes the medians over so many, most of which are on no crease.
constexpr std::size_t nearby = 12;
/// Each look is this many times thinner than the last, so its patches are twice as
/// wide.
constexpr std::size_t thinning = 4;
constexpr std::size_t most_stride = 1024;

double
itself(double value)
{
  return value;
}

template <typename Measure>
double
medianAround(const Lists& near, Index place, const Measure& measure)
{
  return quantile(Indices(near[place].begin(), near[place].end()), 0.5, measure);
}

/// Where a place's patches stop growing thicker, or zeros if they never do.
struct Plateau {
  double noise = 0;
  double spacing =
      0; ///< Of the sites there, if it took patches that were wide for that
};

std::vector<Plateau>
findPlateaus(const Scan& scan, const Lists& near)
{
  // A crease doubles the thickness with each look, and a curve does more.
  constexpr double level = 1.4;
  // Over the width: a patch on one terrace has no thickness, and one on no surface
  // much.
  constexpr double thinnest = 1e-3;
  constexpr double thickest = 0.2;
  const std::size_t count = near.size();
  std::vector<Plateau> plateaus(count);
  std::vector<double> before(count);
  for (std::size_t stride = scan.scale.clump;
       stride <= most_stride && stride * least_sites <= scan.rows.size();
       stride *= thinning) {
    const Patches patches = takePatches(scan.sites(), stride, count);
    for (Index p = 0; p < count; ++p) {
      const auto usual = [&](const auto& measure) {
        return medianAround(near, p, [&](Index other) {
          return measure(patches[(2 * other + 1) * patches.size() / (2 * count)]);
        });
      };
      const double thickness = usual(
          [](const Patch& patch) { return patch.isLine() ? 0 : patch.thickness; });
      const double width = usual([](const Patch& patch) { return patch.width; });
      if (plateaus[p].noise == 0 && before[p] > thinnest * width &&
          thickness < std::min(level * before[p], thickest * width)) {
        plateaus[p].noise = std::max(thickness, before[p]);
        if (stride > thinning * scan.scale.clump)
          plateaus[p].spacing = std::sqrt(usual([&](const Patch& patch) {
            return 4 * EIGEN_PI * patch.width * patch.length /
                   (patch.offsets.size() * stride);
          }));
      }
      before[p] = thickness;
    }
  }
  return plateaus;
}

} // namespace

Noise
guessNoise(const Scan& scan)
{
  // Most places are no quieter than this share, and up to so many times noisier is
  // chance.
  constexpr double quiet_share = 0.4;
  constexpr double chance = 1.3;
  // Noise grows at most with the square of the range, as the spacing does with the
  // range. A plateau far above that is a relief, such as a wall's windows.
  constexpr double most_growth = 2;

  const std::size_t size = scan.rows.size();
  const std::size_t count = std::min(size / least_sites, most_places);
  // A lidar's noise hardly grows with range, and its wide patches are full of things.
  if (count < 4 * nearby || scan.scale.in_lines || scan.viewpoint.is_sky)
    return {scan.scale.noise};
  Points places;
  for (const Patch& patch : takePatches(scan.sites(), scan.scale.clump, count))
    places.emplace_back(patch.centre.cast<float>());
  const Lists near = findNearest(BoxTree(places), allIndices(places.size()), nearby);
  const std::vector<Plateau> plateaus = findPlateaus(scan, near);
  const double usual = std::max(
      scan.scale.noise,
      quantile(plateaus, quiet_share, [](const Plateau& at) { return at.noise; }));
  if (usual == 0)
    return {};

  std::vector<float> own(places.size());
  for (Index p = 0; p < own.size(); ++p) {
    const double noise = medianAround(near, p, [&](Index other) {
      const auto [found, spacing] = plateaus[other];
      const double most =
          most_growth * usual * std::pow(spacing / scan.scale.spacing, 2);
      return spacing > 0 && found > most ? 0 : found;
    });
    own[p] =
        static_cast<float>(1 / std::pow(std::max(1.0, noise / (chance * usual)), 2));
  }
  std::vector<float> weights(size);
  for (std::size_t site = 0; site < size; ++site)
    weights[site] = own[site * own.size() / size];
  return {usual, std::move(weights)};
}

double
noiseOverTerraces(const Scan& scan)
{
  constexpr std::size_t sample_size = 2000;
  const std::size_t stride = std::max<std::size_t>(1, scan.rows.size() / sample_size);
  Points sample(scan.rows.size() / stride);
  for (std::size_t i = 0; i < sample.size(); ++i)
    sample[i] = scan.sites()[i * stride];
  return std::max(scan.scale.noise, measureScale(sample).noise);
}

Noise
takeNoise(const Scan& scan, const std::vector<float>& deviations)
{
  constexpr double quietest_share = 0.01;
  constexpr double resolution = 1e-7; // Of floats, over the extent
  constexpr double least_weight = 1e-12;
  std::vector<float> weights = gather(deviations, scan.rows);
  if (weights.empty() || scan.scale.extent == 0)
    return {};
  const double usual = std::max(quantile(weights, quietest_share, itself),
                                resolution * scan.scale.extent);
  for (float& weight : weights)
    weight = static_cast<float>(
        std::max(least_weight, std::pow(usual / std::max<double>(usual, weight), 2)));
  return {usual, std::move(weights)};
}

} // namespace vsa_pcl
