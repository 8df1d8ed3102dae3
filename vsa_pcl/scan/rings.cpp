// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/scan/rings.h>

#include <array>

namespace vsa_pcl {

bool
lieInRings(const Points& points,
           const Eigen::Vector3f& eye,
           const Eigen::Vector3d& axis)
{
  // A ring is a narrow peak in the histogram of elevations.
  constexpr std::size_t probes = 4096;
  constexpr double least_share = 0.02; // Of the fullest bin
  constexpr double in_peaks = 0.95;
  constexpr int widest_peak = 4;
  constexpr int least_rings = 4;
  if (points.size() < probes)
    return false;
  std::array<Index, (1 << elevation_bits) + 1> counts{};
  for (std::size_t n = 0; n < probes; ++n)
    ++counts[elevationBin((points[n * points.size() / probes] - eye)
                              .normalized()
                              .dot(axis.cast<float>()))];
  const double least = least_share * *std::max_element(counts.begin(), counts.end());
  int rings = 0;
  double held = 0;
  for (int first = 0, last = 0; first < 1 << elevation_bits; first = ++last) {
    while (counts[last] > least)
      ++last;
    if (last > first && last - first <= widest_peak) {
      ++rings;
      held +=
          std::accumulate(&counts[std::max(first - 1, 0)], &counts[last], counts[last]);
    }
  }
  return rings >= least_rings && held >= in_peaks * probes;
}

} // namespace vsa_pcl
