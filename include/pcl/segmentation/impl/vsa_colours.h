// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <pcl/pcl_exports.h>
#include <pcl/types.h>

#include <cstdint>
#include <vector>

namespace pcl::vsa::detail {

/// The colour of each label from 0, as 0xRRGGBB, given the regions' adjacency. Most are
/// those that pcl_viewer gives the same label.
PCL_EXPORTS std::vector<std::uint32_t>
colourLabels(const std::vector<Indices>& adjacency);

} // namespace pcl::vsa::detail
