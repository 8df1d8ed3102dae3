// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/regions.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// Replaces planar regions and unassigned points by the curved surfaces of the
/// settings' kinds, where those describe the scan better. If there are none, it returns
/// the regions as they are. Otherwise they are in no order, and some may be empty. See
/// docs/primitives.md.
Regions
fitPrimitives(const Scan& scan,
              Regions planar,
              const Settings& settings,
              const Progress& progress);

} // namespace vsa_pcl
