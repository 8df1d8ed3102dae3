// SPDX-License-Identifier: BSD-3-Clause
#include <pcl/common/colors.h>
#include <pcl/point_types.h>
#include <pcl/segmentation/impl/vsa_colours.h>

#include <Eigen/Core>

#include <algorithm>

namespace pcl::vsa::detail {
namespace {

constexpr std::uint32_t unassigned_colour = 0x808080;
/// Colours this far apart differ at a glance, also on shaded faces.
constexpr double clear_contrast = 35;
/// Grey, and the usual backgrounds.
constexpr std::uint32_t reserved_colours[] = {unassigned_colour, 0x000000, 0xFFFFFF};

/// From sRGB, with the white D65.
Eigen::Vector3d
toLab(std::uint32_t colour)
{
  const Eigen::Array3d encoded =
      Eigen::Array3d(colour >> 16U & 0xFFU, colour >> 8U & 0xFFU, colour & 0xFFU) / 255;
  const Eigen::Vector3d linear =
      (encoded <= 0.04045)
          .select(encoded / 12.92, ((encoded + 0.055) / 1.055).pow(2.4));
  const Eigen::Array3d xyz(linear.dot(Eigen::Vector3d(0.4339, 0.3762, 0.1899)),
                           linear.dot(Eigen::Vector3d(0.2126, 0.7152, 0.0722)),
                           linear.dot(Eigen::Vector3d(0.0177, 0.1095, 0.8728)));
  const Eigen::Array3d f =
      (xyz > 0.008856).select(xyz.pow(1.0 / 3), 7.787 * xyz + 4.0 / 29);
  return {116 * f.y() - 16, 500 * (f.x() - f.y()), 200 * (f.y() - f.z())};
}

} // namespace

double
contrast(std::uint32_t a, std::uint32_t b)
{
  return (toLab(a) - toLab(b)).norm();
}

Colours
colourLabels(const std::vector<vsa_pcl::Indices>& neighbours)
{
  using vsa_pcl::Index;
  Colours palette(GlasbeyLUT::size());
  for (std::size_t i = 0; i < palette.size(); ++i)
    palette[i] = GlasbeyLUT::at(i).rgba & 0xFFFFFFU;

  std::vector<Eigen::Vector3d> looks;
  std::vector<double> own_contrasts;
  for (const std::uint32_t colour : palette) {
    looks.push_back(toLab(colour));
    own_contrasts.push_back(clear_contrast);
    for (const std::uint32_t reserved : reserved_colours)
      own_contrasts.back() = std::min(own_contrasts.back(), contrast(colour, reserved));
  }

  Colours colours{unassigned_colour};
  vsa_pcl::Indices entries;
  for (Index region = 0; region < neighbours.size(); ++region) {
    double best = -1;
    entries.emplace_back();
    for (std::size_t tried = 0; tried < palette.size() && best < clear_contrast;
         ++tried) {
      // Stand-ins come from the far side of the palette, which few regions reach.
      const Index entry =
          (region + 1 + (tried == 0 ? 0 : palette.size() / 2 + region + tried)) %
          palette.size();
      double least = own_contrasts[entry];
      for (const Index other : neighbours[region])
        if (other < region)
          least = std::min(least, (looks[entry] - looks[entries[other]]).norm());
      if (least > best) {
        best = least;
        entries.back() = entry;
      }
    }
    colours.push_back(palette[entries.back()]);
  }
  return colours;
}

Colours
colourRegions(const vsa_pcl::Regions& regions)
{
  std::vector<vsa_pcl::Indices> neighbours;
  neighbours.reserve(regions.list.size());
  for (const vsa_pcl::Region& region : regions.list)
    neighbours.push_back(region.neighbours);
  return colourLabels(neighbours);
}

} // namespace pcl::vsa::detail
