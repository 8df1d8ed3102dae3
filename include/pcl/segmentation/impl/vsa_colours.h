// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

#include <pcl/pcl_exports.h>

namespace pcl::vsa::detail {

/// As 0xRRGGBB.
using Colours = std::vector<std::uint32_t>;

/// How different two colours look: their distance in CIELAB, where black to white is
/// 100.
PCL_EXPORTS double
contrast(std::uint32_t a, std::uint32_t b);

/// A colour for each label from 0, which is grey. A label takes the colour that
/// pcl_viewer gives it, unless that is hard to tell from grey, black, white or a
/// neighbour. `neighbours` lists, for each region from 0, those that it borders on.
PCL_EXPORTS Colours
colourLabels(const std::vector<vsa_pcl::Indices>& neighbours);

PCL_EXPORTS Colours
colourRegions(const vsa_pcl::Regions& regions);

} // namespace pcl::vsa::detail
