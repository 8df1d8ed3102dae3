// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/levels.h>

namespace vsa_pcl::building {

std::optional<double>
findKnownGround(const Town& town, const Indices& lot, const Roofscape& scape)
{
  constexpr std::size_t places = 200;
  constexpr std::size_t nearest = 4;
  constexpr double low = 0.1;
  if (town.ground)
    return (*town.ground - scape.origin.z()) / scape.unit;
  if (town.ground_points.empty())
    return std::nullopt;
  std::vector<double> heights;
  std::vector<BoxTree::Hit> hits;
  for (std::size_t i = 0; i < lot.size(); i += 1 + lot.size() / places) {
    town.ground_tree.findNearest(town.points[lot[i]].head<2>(), nearest, hits);
    for (const BoxTree::Hit& hit : hits)
      heights.push_back(scape.fromTown(town.ground_points[hit.second]).z());
  }
  return quantile(heights, low);
}

double
findLowest(const Roofscape& scape)
{
  // Points on walls are lonely too, so only a gap as wide as the lot marks false ones.
  constexpr double gap = 2;
  constexpr std::size_t rare = 100;
  std::vector<double> heights;
  heights.reserve(scape.points.size());
  for (const Roofscape::Point& point : scape.points)
    heights.push_back(point.at.z());
  std::sort(heights.begin(), heights.end());
  std::size_t lowest = heights.size() / rare;
  while (lowest > 0 && heights[lowest] - heights[lowest - 1] < gap)
    --lowest;
  return heights[lowest];
}

bool
doWallsStandOn(const Town& town,
               const Indices& lot,
               const Roofscape& scape,
               double lowest)
{
  constexpr double foot_bands = 6;
  constexpr int few = 3;
  int at_foot = 0;
  bool has_higher_roof = false;
  for (Index i = 0; i < lot.size(); ++i) {
    const double height = (scape.points[i].at.z() - lowest) / scape.groundBand();
    if (const Label p = town.primitives[lot[i]];
        p == unassigned || isUpright(town.scene.primitives[p]))
      at_foot += height > 1 && height < foot_bands;
    else
      has_higher_roof = has_higher_roof || height > foot_bands;
  }
  return has_higher_roof && at_foot >= few;
}

void
setLevels(Roofscape& scape, double lowest, bool is_known)
{
  // Points may fall short of a ridge or a roof's upper edge by about so many spacings.
  constexpr double headroom = 0.3;
  Indices on_roofs;
  for (const Roof& roof : scape.roofs)
    on_roofs.insert(on_roofs.end(), roof.points.begin(), roof.points.end());
  const double under_roofs = scape.heightOf(on_roofs, 0) - scape.spacing;
  scape.is_ground_guessed = !is_known && under_roofs < lowest;
  scape.roofs[Roofscape::outside].plane =
      levelPlane(scape.is_ground_guessed ? under_roofs : lowest);
  scape.roofs[Roofscape::ceiling].plane =
      levelPlane(scape.heightOf(on_roofs, 1) + headroom * scape.spacing);
}

} // namespace vsa_pcl::building
