// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/colours.h>

#include <pcl/common/colors.h>
#include <pcl/point_types.h>
#include <pcl/segmentation/impl/vsa_colours.h>

namespace pcl::vsa::detail {

std::vector<std::uint32_t>
colourLabels(const std::vector<Indices>& adjacency)
{
  vsa_pcl::Colours palette(GlasbeyLUT::size());
  for (std::size_t i = 0; i < palette.size(); ++i)
    palette[i] = GlasbeyLUT::at(i).rgba & 0xFFFFFFU;
  std::vector<vsa_pcl::Indices> neighbours;
  neighbours.reserve(adjacency.size());
  for (const Indices& list : adjacency)
    neighbours.emplace_back(list.begin(), list.end());
  return vsa_pcl::chooseColours(palette, neighbours);
}

} // namespace pcl::vsa::detail
