// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl {

/// How far the sites lie from their planes, as a standard deviation.
struct Noise {
  double usual = 0;
  /// For each site, the square of `usual` over its own noise, up to 1. Empty for all 1.
  Buffer<float> weights = {};
};

/// One noise for a whole depth frame, from patches that are wide enough to span its
/// steps.
double
noiseOverTerraces(const Scan& scan);

/// From the user's deviation for each row.
Noise
takeNoise(const Scan& scan, const std::vector<float>& deviations);

} // namespace vsa_pcl
