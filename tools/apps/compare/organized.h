// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/region_growing.h>

namespace vsa_pcl::compare {

/// Whether the cloud has a grid that is large enough for segmentOrganized().
bool
isOrganized(const ScanView& view);

/// pcl::OrganizedMultiPlaneSegmentation with its refinement, on normals from integral
/// images, which are timed too.
Grown
segmentOrganized(const ScanView& view);

/// The settings that it runs with.
std::string
describeOrganized();

} // namespace vsa_pcl::compare
