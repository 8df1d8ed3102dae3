// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/region_growing.h>

namespace vsa_pcl::compare {

/// Returns whether the cloud has a grid that is large enough for segmentOrganized().
bool
isOrganized(const ScanView& view);

/// Runs pcl::OrganizedMultiPlaneSegmentation with its refinement, on normals from
/// integral images. The time includes the normals.
Grown
segmentOrganized(const ScanView& view);

/// Describes the settings that segmentOrganized() uses.
std::string
describeOrganized();

} // namespace vsa_pcl::compare
