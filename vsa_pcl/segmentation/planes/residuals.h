// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/noise.h>

namespace vsa_pcl {

/// Corrects a guess by the residuals of the planes in a thinned sample. They hold what
/// no small patch shows, such as a wall's warp, and not the thickness of a thin wall.
/// A terraced scan has no noise between its steps, and is first looked at thinned.
Noise
measureNoise(const Scan& scan, bool may_be_terraced);

} // namespace vsa_pcl
