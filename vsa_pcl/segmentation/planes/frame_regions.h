// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// Finds a depth frame's regions on its cells, and carries them to its sites, which the
/// result takes for its entries.
/// With a tolerance, a count or a noise, it returns nothing if the cells are too coarse
/// for the faces or for the count.
std::optional<Labelling>
segmentFrame(const Scan& scan, const Settings& settings, const Context& context);

} // namespace vsa_pcl
