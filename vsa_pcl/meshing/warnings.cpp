// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/meshing/warnings.h>

#include <map>

namespace vsa_pcl {
namespace {

using Sentences = std::vector<std::string>;

constexpr std::size_t max_named = 12;

/// Such as "region 1" or "regions 1, 2 and 3 more".
std::string
nameSome(const std::string& noun, const std::vector<std::uint32_t>& numbers)
{
  std::string text = noun + (numbers.size() == 1 ? " " : "s ");
  for (std::size_t i = 0; i < std::min(numbers.size(), max_named); ++i)
    text += (i == 0 ? "" : ", ") + std::to_string(numbers[i]);
  if (numbers.size() > max_named)
    text += " and " + std::to_string(numbers.size() - max_named) + " more";
  return text;
}

Sentences
warnOfBuildings(const Meshing& meshing, const Vocabulary& words)
{
  Sentences sentences;
  const std::vector<FailedBuilding>& failed = meshing.failed_buildings;
  for (std::size_t i = 0; i < std::min(failed.size(), max_named); ++i)
    sentences.push_back("The " + std::to_string(failed[i].size) + " points around x " +
                        std::to_string(failed[i].place.x()) + ", y " +
                        std::to_string(failed[i].place.y()) +
                        " give no building, since " + failed[i].cause + ".");
  if (failed.size() > max_named)
    sentences.push_back(std::to_string(failed.size() - max_named) + " more give none.");
  if (const auto guessed = std::count_if(
          meshing.buildings.begin(),
          meshing.buildings.end(),
          [](const Building& building) { return building.is_ground_guessed; }))
    sentences.push_back(
        (meshing.buildings.size() == 1
             ? "The building has"
             : std::to_string(guessed) + " of the buildings have") +
        std::string(" no point below the roofs, so the floor lies just under those; ") +
        words.ground + " sets its true height.");
  return sentences;
}

Sentences
warnOfObjects(const Objects& objects)
{
  constexpr double max_left_out = 0.05; // Of the objects' points
  std::map<std::string, std::vector<std::uint32_t>> doubts;
  double points = 0;
  for (Index n = 0; n < objects.list.size(); ++n) {
    points += objects.list[n].size;
    if (!objects.list[n].doubt.empty())
      doubts[objects.list[n].doubt].push_back(n + 1);
  }
  Sentences sentences;
  for (const auto& [doubt, numbers] : doubts)
    sentences.push_back("The size and volume of " + nameSome("object", numbers) +
                        " can't be trusted, since " + doubt + ".");
  if (objects.left_out > max_left_out * points)
    sentences.push_back(std::to_string(objects.left_out) +
                        " points above a support are in no object, since they don't "
                        "stand on it, or are too few or too low.");
  return sentences;
}

Sentences
warnOfVolume(const MeshMeasures& measures, const Vocabulary& words)
{
  // A scan from all sides leaves less than this in its grooves and bores.
  constexpr double max_share = 0.05;
  if (measures.volume == 0 ||
      std::max(measures.unsupported, measures.missed) <= max_share)
    return {};
  const auto percent = [](double share) {
    return std::to_string(std::lround(100 * share)) + "%";
  };
  return {"The volume can't be trusted, since " +
          (measures.unsupported > max_share
               ? percent(measures.unsupported) + " of the mesh lies on no points"
               : percent(measures.missed) + " of the points are far from the mesh") +
          ". For a thing on a floor or a table, keep that in the cloud and use " +
          words.objects_method + "; for roofs, use " + words.building_method +
          "; and for thin walls or round parts, add " + words.primitives + "."};
}

} // namespace

std::vector<std::string>
listWarnings(const Meshing& meshing, const Vocabulary& words)
{
  if (meshing.method == MeshMethod::building)
    return warnOfBuildings(meshing, words);
  if (meshing.method == MeshMethod::objects)
    return warnOfObjects(meshing.objects);
  return warnOfVolume(meshing.measures, words);
}

std::string
describe(const Omission& omission, const std::vector<std::uint32_t>& names)
{
  return "The mesh lacks " + nameSome("region", gather(names, omission.regions)) +
         ", since " + omission.cause + ".";
}

} // namespace vsa_pcl
