// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/elevations.h>

namespace vsa_pcl::building {

std::optional<double>
findKnownGround(const Survey& survey, const Indices& component, const RoofScene& scene)
{
  constexpr std::size_t places = 200;
  constexpr std::size_t nearest = 4;
  constexpr double low = 0.1;
  if (survey.ground)
    return (*survey.ground - scene.origin.z()) / scene.unit;
  if (survey.ground_points.empty())
    return std::nullopt;
  std::vector<double> heights;
  std::vector<BoxTree::Hit> hits;
  for (std::size_t i = 0; i < component.size(); i += 1 + component.size() / places) {
    survey.ground_tree.findNearest(
        survey.points[component[i]].head<2>(), nearest, hits);
    for (const BoxTree::Hit& hit : hits)
      heights.push_back(scene.fromSurvey(survey.ground_points[hit.second]).z());
  }
  return quantile(heights, low);
}

double
findLowest(const RoofScene& scene)
{
  // Points on walls are isolated too, so only a vertical gap as wide as the component
  // marks gross errors.
  constexpr double gap = 2;
  constexpr std::size_t rare = 100;
  std::vector<double> heights;
  heights.reserve(scene.points.size());
  for (const RoofScene::Point& point : scene.points)
    heights.push_back(point.at.z());
  std::size_t lowest = heights.size() / rare;
  std::nth_element(heights.begin(), heights.begin() + lowest, heights.end());
  std::sort(heights.begin(), heights.begin() + lowest);
  while (lowest > 0 && heights[lowest] - heights[lowest - 1] < gap)
    --lowest;
  return heights[lowest];
}

bool
doWallsStandOn(const Survey& survey,
               const Indices& component,
               const RoofScene& scene,
               double lowest)
{
  constexpr double foot_bands = 6;
  constexpr int few = 3;
  int at_foot = 0;
  bool has_higher_roof = false;
  for (Index i = 0; i < component.size(); ++i) {
    const double height = (scene.points[i].at.z() - lowest) / scene.groundBand();
    if (const Label p = survey.patches[component[i]];
        p == unassigned || isWall(survey.scene.patches[p]))
      at_foot += height > 1 && height < foot_bands;
    else
      has_higher_roof = has_higher_roof || height > foot_bands;
  }
  return has_higher_roof && at_foot >= few;
}

void
setElevations(RoofScene& scene, std::size_t measured, double lowest, bool is_known)
{
  // Points may fall short of a ridge or a roof's upper edge by about this
  // many spacings.
  constexpr double headroom = 0.3;
  Indices on_roofs;
  for (const Roof& roof : scene.roofs)
    on_roofs.insert(on_roofs.end(), roof.points.begin(), roof.points.end());
  const double under_roofs = scene.heightQuantile(on_roofs, 0) - scene.spacing;
  scene.is_ground_guessed = !is_known && under_roofs < lowest;
  scene.roofs[RoofScene::outside].plane =
      horizontalPlane(scene.is_ground_guessed ? under_roofs : lowest);
  on_roofs.erase(std::remove_if(on_roofs.begin(),
                                on_roofs.end(),
                                [&](Index i) { return i >= measured; }),
                 on_roofs.end());
  scene.roofs[RoofScene::ceiling].plane =
      horizontalPlane(scene.heightQuantile(on_roofs, 1) + headroom * scene.spacing);
}

} // namespace vsa_pcl::building
