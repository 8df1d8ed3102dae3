// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// Finds a depth frame's regions on its cells, and carries them to its sites, which the
/// result takes for its entries.
/// With a tolerance, a count or a noise, it returns nothing if the faces are too small
/// for the cells.
std::optional<Labelling>
segmentFrame(const Scan& frame, const Settings& settings, const Context& context);

} // namespace vsa_pcl
