// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/noise.h>

namespace vsa_pcl {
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
  Buffer<float> weights(scan.rows.size());
  for (Index site = 0; site < weights.size(); ++site)
    weights[site] = deviations[scan.rows[scan.isMiss(site) ? 0 : site]];
  if (weights.empty() || scan.scale.extent == 0)
    return {};
  const double usual =
      std::max(quantile(weights, quietest_share), resolution * scan.scale.extent);
  for (float& weight : weights)
    weight = static_cast<float>(
        std::max(least_weight, std::pow(usual / std::max<double>(usual, weight), 2)));
  return {usual, std::move(weights)};
}

} // namespace vsa_pcl
