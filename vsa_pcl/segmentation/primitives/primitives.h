// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/regions.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// Replaces planar regions and unassigned points by the curved surfaces of the
/// settings' kinds, where those describe the scan better. The result's regions are in
/// no order, and some may be empty. Returns nothing if it finds neither such a surface
/// nor a thin wall. See docs/primitives.md.
std::optional<Regions>
fitPrimitives(const Scan& scan,
              const Regions& given,
              const Settings& settings,
              const Progress& progress);

} // namespace vsa_pcl
