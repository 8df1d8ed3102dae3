// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/patches.h>

namespace vsa_pcl {

/// A depth camera rounds its distances, so its surfaces are flights of terraces that
/// all face one way and show no noise. Returns the height of their steps, or 0 for any
/// other cloud.
double
findDepthStep(const Patches& patches, double extent);

} // namespace vsa_pcl
