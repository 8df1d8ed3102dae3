// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/upright.h>
#include <vsa_pcl/meshing/building/survey.h>
#include <vsa_pcl/meshing/building/terrain.h>
#include <vsa_pcl/meshing/outline/planar_parts.h>
#include <vsa_pcl/meshing/result.h>

#include <map>

namespace vsa_pcl::building {
namespace {

/// Sets the survey's patches, and the patch of each point.
void
findPatches(Survey& survey, const Scan& scan, const Regions& regions, double tolerance)
{
  const std::size_t count = regions.list.size();
  survey.patches = labelSites(scan, regions.labels);
  std::vector<Indices> members(count);
  for (Index site = 0; site < survey.patches.size(); ++site)
    if (survey.patches[site] != unassigned)
      members[survey.patches[site]].push_back(site);
  std::vector<double> tolerances;
  tolerances.reserve(count);
  for (const Region& region : regions.list)
    tolerances.push_back(tolerance > 0 ? tolerance : region.tolerance);
  const std::optional<PlanarParts> parts =
      cutCurvedRegions(scan, regions, members, tolerances, Primitives::cut, {});
  if (parts)
    survey.patches = labelSites(scan, parts->regions.labels);

  const std::vector<Region>& flat = parts ? parts->regions.list : regions.list;
  const Eigen::Matrix3d upright = survey.scene.axes.transpose();
  for (Index p = 0; p < flat.size(); ++p) {
    PlanarPatch& patch = survey.scene.patches.emplace_back();
    patch.region = static_cast<Label>(parts ? parts->parents[p] : p);
    patch.moments = flat[p].sums.rotated(upright);
    patch.basis = {upright * (flat[p].plane.centre - scan.origin),
                   upright * flat[p].plane.normal};
    patch.is_regular = p < count && regions.list[p].regular_plane != no_index;
    patch.tolerance = tolerances[patch.region];
  }
  Labels kept{unassigned}; // By the patch's number + 1
  for (Label p = 0; p < static_cast<Label>(flat.size()); ++p)
    kept.push_back(flat[p].sums.spansPlane() ? p : unassigned);
  for (Label& p : survey.patches)
    p = kept[p + 1];
}

bool
isOnRoof(const Survey& survey, Index point)
{
  const Label p = survey.patches[point];
  return p != unassigned && !isWall(survey.scene.patches[p]);
}

/// Joins each set of walls without a roof to the nearest roof, unless that is further
/// away than the walls are long. The roof between them may have given no returns.
void
joinRooflessWalls(const Survey& survey, DisjointSets& sets)
{
  Indices on_roofs;
  std::vector<bool> has_roof(survey.points.size());
  for (Index i = 0; i < survey.points.size(); ++i)
    if (isOnRoof(survey, i)) {
      on_roofs.push_back(i);
      has_roof[sets.find(i)] = true;
    }
  std::map<Index, Eigen::AlignedBox2d> walls;
  for (Index i = 0; i < survey.points.size(); ++i)
    if (survey.patches[i] != unassigned && !has_roof[sets.find(i)])
      walls[sets.find(i)].extend(survey.points[i].head<2>());
  if (walls.empty() || on_roofs.empty())
    return;
  const PlanTree tree(gather(survey.points, on_roofs));
  std::vector<BoxTree::Hit> hits;
  for (const auto& [wall, box] : walls)
    if (tree.findNearest(box.center(), 1, hits);
        hits[0].first < box.diagonal().squaredNorm())
      sets.unite(wall, on_roofs[hits[0].second]);
}

/// The median spacing in the xy plane. The tree is that of the points.
double
measureSpacing(const Vertices& points, const PlanTree& tree)
{
  constexpr std::size_t sample_size = 1000;
  std::vector<double> areas;
  std::vector<BoxTree::Hit> hits;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / sample_size)
    areas.push_back(tree.areaAt(points[i].head<2>(), hits));
  return std::sqrt(quantile(areas, 0.5));
}

double
findSpacing(const Survey& survey)
{
  Vertices roofs;
  for (Index i = 0; i < survey.points.size(); ++i)
    if (isOnRoof(survey, i))
      roofs.push_back(survey.points[i]);
  if (roofs.empty())
    roofs = survey.points;
  return measureSpacing(roofs, PlanTree(roofs));
}

void
separateTerrain(Survey& survey, const TerrainHints& hints)
{
  std::vector<Terrain> terrain = findTerrain(survey, hints);
  markVegetation(terrain, survey, hints);
  Indices kept;
  for (Index i = 0; i < terrain.size(); ++i) {
    if (terrain[i] == Terrain::ground)
      survey.ground_points.push_back(survey.points[i]);
    if (terrain[i] == Terrain::above)
      kept.push_back(i);
    else if (hints.classes[i] != Classification::ground)
      ++survey.terrain_points;
  }
  survey.has_terrain = kept.size() < terrain.size();
  if (kept.empty())
    throw NoBuilding("no point lies above the ground");
  survey.points = gather(survey.points, kept);
  survey.patches = gather(survey.patches, kept);
}

} // namespace

Survey
describeWithTerrain(const Scan& scan,
                    const Regions& regions,
                    const MeshSettings& settings)
{
  if (scan.entryCount() == 0)
    throw NoBuilding("no point is finite");
  require(!settings.footprints || scan.up == Eigen::Vector3d::UnitZ(),
          "Footprints are in x and y, so the up direction must be z.");
  Survey survey;
  const Eigen::Matrix3d upright = turnUpright(scan.up);
  survey.scene.origin = scan.origin;
  survey.scene.axes = upright.transpose();
  survey.scene.up = scan.up;
  survey.scene.tolerance =
      settings.tolerance > 0 ? settings.tolerance : usualTolerance(regions);
  for (const Eigen::Vector3f& site : scan.sites())
    survey.points.emplace_back(upright * site.cast<double>());
  findPatches(survey, scan, regions, settings.tolerance);
  survey.spacing = findSpacing(survey);
  if (!(survey.spacing > 0))
    throw NoBuilding("the points cover no area when seen from above");

  if (settings.ground)
    survey.ground = *settings.ground * scan.z_scale - scan.origin.dot(scan.up);
  for (const Eigen::Vector3f& point : scan.classes.ground)
    survey.ground_points.emplace_back(upright * point.cast<double>());
  return survey;
}

Survey
describeSurvey(const Scan& scan, const Regions& regions, const MeshSettings& settings)
{
  Survey survey = describeWithTerrain(scan, regions, settings);
  if (survey.ground_points.empty())
    separateTerrain(survey, {scan, settings.footprints.get()});
  survey.ground_tree = PlanTree(survey.ground_points);

  constexpr std::size_t min_ground_points = 100;
  constexpr double dark_roof = 1.25; // It gives a third fewer returns than the ground
  survey.full_spacing = survey.spacing;
  if (survey.ground_points.size() >= min_ground_points)
    survey.full_spacing =
        std::min(survey.spacing,
                 dark_roof * measureSpacing(survey.ground_points, survey.ground_tree));
  return survey;
}

std::vector<Indices>
findComponents(const Survey& survey)
{
  // In spacings. Among random points, hardly any gap is wider.
  constexpr double max_gap = 3;
  constexpr std::size_t neighbours = 11;
  const PlanTree tree(survey.points);
  const double squared_radius = std::pow(max_gap * survey.spacing, 2);
  const Edges links = tree.findNearestPairs(neighbours, [&](Index i, Index other) {
    return (survey.patches[i] != survey.patches[other] ||
            survey.patches[i] == unassigned) &&
           (survey.points[i] - survey.points[other]).head<2>().squaredNorm() <=
               squared_radius;
  });
  DisjointSets sets(survey.points.size());
  for (const auto& [a, b] : links)
    sets.unite(a, b);
  Indices firsts(survey.scene.patches.size(), no_index);
  for (Index i = 0; i < survey.points.size(); ++i)
    if (const Label p = survey.patches[i]; p != unassigned)
      sets.unite(i, firsts[p] = std::min(firsts[p], i));
  joinRooflessWalls(survey, sets);

  std::vector<Indices> components;
  Indices component_of = std::move(sets).roots();
  for (Index i = 0; i < component_of.size(); ++i) {
    component_of[i] =
        component_of[i] == i ? components.size() : component_of[component_of[i]];
    components.resize(std::max<std::size_t>(components.size(), component_of[i] + 1));
    components[component_of[i]].push_back(i);
  }
  std::stable_sort(
      components.begin(), components.end(), [](const Indices& a, const Indices& b) {
        return a.size() > b.size();
      });
  return components;
}

} // namespace vsa_pcl::building
