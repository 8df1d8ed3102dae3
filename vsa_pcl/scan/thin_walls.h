// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/patches.h>

#include <optional>

namespace vsa_pcl {

/// The two sides of a thin wall look like one noisy face. If most patches lie clearly
/// in two layers, returns the noise within a layer.
std::optional<double>
findNoiseInLayers(const Patches& patches);

} // namespace vsa_pcl
