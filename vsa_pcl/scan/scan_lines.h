// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/search/box_tree.h>

namespace vsa_pcl {

/// Where a point's neighbours all lie along its scan line, adds the nearest point of
/// the next line on either side. Points within `thickness` of the line belong to it.
///
/// In a cloud that lies `in_lines` as a whole, the next line may be far away, as on the
/// ground around a spinning lidar. In any other, it must be among about the 30 nearest
/// points.
void
linkScanLines(const BoxTree& tree, double thickness, bool in_lines, Lists& neighbours);

} // namespace vsa_pcl
