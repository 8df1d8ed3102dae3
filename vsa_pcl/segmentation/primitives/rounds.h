// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/primitives/mosaic.h>

namespace vsa_pcl::primitives {

/// Lowers the mosaic's energy in rounds. Each proposes surfaces for the pieces, for
/// pairs of them and for the unassigned nodes, grows those that promise a gain, and
/// settles the borders.
void
findSurfaces(Mosaic& mosaic, const Progress& progress);

} // namespace vsa_pcl::primitives
