// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/noise.h>

namespace vsa_pcl {

/// The noise at each place, from the residuals of the planes in a thinned sample. They
/// hold what no small patch shows, such as a wall's warp, and not the thickness of a
/// thin wall. The guess, from such patches, tells where to start.
Noise
measureNoise(const Scan& scan, double guess);

} // namespace vsa_pcl
