// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// Finds the regions on the leaves of a scan's octree, and then on the sites along
/// their borders. The result takes the sites for its entries.
Labelling
segmentSites(const Scan& scan, const Settings& settings, const Context& context);

} // namespace vsa_pcl
