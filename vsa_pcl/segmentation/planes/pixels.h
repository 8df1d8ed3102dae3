// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/cells.h>
#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/planes/polish.h>

namespace vsa_pcl {

/// Carries the cells' regions over to a frame's pixels. Those on a border take the
/// plane that fits them best. The result has labels, border edges, and planes in the
/// ImageSpace.
Labelling
labelPixels(const PlanarRegions& regions,
            const Cells& cells,
            const Scan& frame,
            const ImageSpace& space,
            const PlanePlan& plan);

} // namespace vsa_pcl
