// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/warnings.h>

#include <map>
#include <set>

namespace vsa_pcl {
namespace {

using Sentences = std::vector<std::string>;

constexpr std::size_t max_named = 12;

/// Such as "region 1" or "regions 1, 2 and 3 more".
std::string
nameSome(const std::string& noun, Sentences names)
{
  names.erase(std::unique(names.begin(), names.end()), names.end());
  std::string text = noun + (names.size() == 1 ? " " : "s ");
  for (std::size_t i = 0; i < std::min(names.size(), max_named); ++i)
    text += (i == 0 ? "" : ", ") + names[i];
  if (names.size() > max_named)
    text += " and " + std::to_string(names.size() - max_named) + " more";
  return text;
}

/// An id is the user's text, and must not steer a terminal.
std::string
quoteId(std::string id)
{
  std::replace_if(
      id.begin(), id.end(), [](unsigned char c) { return c < ' '; }, '?');
  return "'" + id + "'";
}

Sentences
warnOfFailures(const Meshing& meshing)
{
  std::set<std::string> built;
  for (const Building& building : meshing.buildings)
    built.insert(building.id);
  Sentences sentences;
  std::map<std::string, Sentences> by_cause;
  std::size_t unnamed = 0;
  for (const FailedBuilding& failed : meshing.failed_buildings)
    if (!failed.id.empty())
      by_cause[failed.cause].push_back(
          quoteId(failed.id) + (built.count(failed.id) > 0 ? " (in part)" : ""));
    else if (++unnamed <= max_named)
      sentences.push_back("The " + std::to_string(failed.size) + " points around x " +
                          std::to_string(failed.place.x()) + ", y " +
                          std::to_string(failed.place.y()) +
                          " give no building, since " + failed.cause + ".");
  if (unnamed > max_named)
    sentences.push_back(std::to_string(unnamed - max_named) + " more give none.");
  for (const auto& [cause, ids] : by_cause)
    sentences.push_back("There is no building for " + nameSome("footprint", ids) +
                        (ids.size() == 1 ? ", since " : ", since for each ") + cause +
                        ".");
  return sentences;
}

Sentences
warnOfBuildings(const Meshing& meshing, const Vocabulary& words)
{
  Sentences sentences = warnOfFailures(meshing);
  std::map<std::string, Sentences> doubts;
  Index points = 0;
  for (const Building& building : meshing.buildings) {
    points += building.size;
    if (!building.doubt.empty())
      doubts[building.doubt].push_back(quoteId(building.id));
  }
  for (const auto& [doubt, ids] : doubts)
    sentences.push_back("The model of " + nameSome("building", ids) +
                        " is poor, since " + doubt + ".");
  if (meshing.terrain_points > 0)
    sentences.push_back(
        std::to_string(meshing.terrain_points) +
        " points were taken for the ground, or for cars and trees on it, "
        "since no class tells that. If they are a roof, " +
        words.ground + " sets the true height of the floors.");
  // Eaves and the buildings at the cadastre's rim leave fewer.
  if (2 * meshing.stray_points > points)
    sentences.push_back(std::to_string(meshing.stray_points) +
                        " points lie in no footprint, and are in no building.");
  if (const auto guessed = std::count_if(
          meshing.buildings.begin(),
          meshing.buildings.end(),
          [](const Building& building) { return building.is_ground_guessed; }))
    sentences.push_back(
        (meshing.buildings.size() == 1
             ? "The building has"
             : std::to_string(guessed) + " of the buildings have") +
        std::string(" no point below the roofs, so the floor lies just under those; ") +
        words.ground +
        " sets its true height, and keeps any ground there from becoming a roof.");
  return sentences;
}

Sentences
warnOfObjects(const Objects& objects, const Vocabulary& words)
{
  std::map<std::string, Sentences> doubts;
  for (Index n = 0; n < objects.list.size(); ++n) {
    if (!objects.list[n].doubt.empty())
      doubts[objects.list[n].doubt].push_back(std::to_string(n + 1));
  }
  Sentences sentences;
  for (const auto& [doubt, numbers] : doubts)
    sentences.push_back("The size and volume of " + nameSome("object", numbers) +
                        " can't be trusted, since " + doubt + ".");
  if (objects.left_out > 0)
    sentences.push_back(std::to_string(objects.left_out) +
                        " points above a support are in no object, since they don't "
                        "stand on it, or are too low for the tolerance.");
  if (objects.is_up_doubtful)
    sentences.push_back("Nothing stands on a horizontal plane, so the largest plane "
                        "was taken for the ground, and the side with the objects for "
                        "up. If those are pits or hang on a wall, set " +
                        words.up + ".");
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
    return warnOfObjects(meshing.objects, words);
  return warnOfVolume(meshing.measures, words);
}

std::string
describe(const Omission& omission, const std::vector<std::uint32_t>& names)
{
  Sentences numbers;
  for (const Index region : omission.regions)
    numbers.push_back(std::to_string(names[region]));
  return "The mesh lacks " + nameSome("region", numbers) + ", since " + omission.cause +
         ".";
}

} // namespace vsa_pcl
