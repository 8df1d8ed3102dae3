// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/regions.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// By the method that the settings choose. They must be valid.
Regions
findRegions(const Scan& scan, const Settings& settings, const Context& context);

} // namespace vsa_pcl
