// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/building/lots.h>
#include <vsa_pcl/meshing/outline/facets.h>

#include <map>

namespace vsa_pcl::building {
namespace {

/// Sets the town's primitives, and those of its points.
void
findPrimitives(Town& town, const Scan& scan, const Regions& regions, double tolerance)
{
  const std::size_t count = regions.list.size();
  town.primitives = labelSites(scan, regions.labels);
  std::vector<Indices> members(count);
  for (Index site = 0; site < town.primitives.size(); ++site)
    if (town.primitives[site] != unassigned)
      members[town.primitives[site]].push_back(site);
  std::vector<double> tolerances;
  tolerances.reserve(count);
  for (const Region& region : regions.list)
    tolerances.push_back(tolerance > 0 ? tolerance : region.tolerance);
  const std::optional<Facets> facets =
      cutCurvedRegions(scan, regions, members, tolerances, {});
  if (facets)
    town.primitives = labelSites(scan, facets->regions.labels);

  const std::vector<Region>& flat = facets ? facets->regions.list : regions.list;
  for (Index p = 0; p < flat.size(); ++p) {
    Primitive& primitive = town.scene.primitives.emplace_back();
    primitive.region = static_cast<Label>(facets ? facets->owners[p] : p);
    primitive.moments = flat[p].sums;
    primitive.frame = {flat[p].plane.centre - scan.origin, flat[p].plane.normal};
    primitive.is_regular = p < count && regions.list[p].regular_plane != no_index;
    primitive.tolerance = tolerances[primitive.region];
  }
  for (Label& p : town.primitives)
    if (p != unassigned && !flat[p].sums.spansPlane())
      p = unassigned;
}

bool
isOnRoof(const Town& town, Index point)
{
  const Label p = town.primitives[point];
  return p != unassigned && !isUpright(town.scene.primitives[p]);
}

/// Walls with no roof belong to the nearest one, unless that is further than they are
/// long: the roof between them may have returned nothing.
void
joinLoneWalls(const Town& town, DisjointSets& sets)
{
  Indices on_roofs;
  std::vector<bool> has_roof(town.points.size());
  for (Index i = 0; i < town.points.size(); ++i)
    if (isOnRoof(town, i)) {
      on_roofs.push_back(i);
      has_roof[sets.find(i)] = true;
    }
  std::map<Index, Eigen::AlignedBox2d> walls;
  for (Index i = 0; i < town.points.size(); ++i)
    if (town.primitives[i] != unassigned && !has_roof[sets.find(i)])
      walls[sets.find(i)].extend(town.points[i].head<2>());
  if (walls.empty() || on_roofs.empty())
    return;
  const PlanTree tree(gather(town.points, on_roofs));
  std::vector<BoxTree::Hit> hits;
  for (const auto& [wall, box] : walls)
    if (tree.findNearest(box.center(), 1, hits);
        hits[0].first < box.diagonal().squaredNorm())
      sets.unite(wall, on_roofs[hits[0].second]);
}

double
findSpacing(const Town& town)
{
  constexpr std::size_t sample_size = 1000;
  Vertices roofs;
  for (Index i = 0; i < town.points.size(); ++i)
    if (isOnRoof(town, i))
      roofs.push_back(town.points[i]);
  if (roofs.empty())
    roofs = town.points;
  const PlanTree tree(roofs);
  std::vector<double> areas;
  std::vector<BoxTree::Hit> hits;
  for (std::size_t i = 0; i < roofs.size(); i += 1 + roofs.size() / sample_size)
    areas.push_back(tree.areaAt(roofs[i].head<2>(), hits));
  return std::sqrt(quantile(areas, 0.5));
}

} // namespace

Town
describeTown(const Scan& scan, const Regions& regions, const MeshSettings& settings)
{
  require(scan.entryCount() > 0,
          "There is no building: the cloud has no finite point.");
  Town town;
  town.scene.origin = scan.origin;
  town.scene.tolerance =
      settings.tolerance > 0 ? settings.tolerance : usualTolerance(regions);
  for (const Eigen::Vector3f& site : scan.sites())
    town.points.emplace_back(site.cast<double>());
  findPrimitives(town, scan, regions, settings.tolerance);
  town.spacing = findSpacing(town);
  require(town.spacing > 0,
          "There is no building: seen from above, the points cover no area.");

  if (settings.ground)
    town.ground = *settings.ground * scan.z_scale - scan.origin.z();
  for (const Eigen::Vector3f& point : scan.classes.ground)
    town.ground_points.emplace_back(point.cast<double>());
  town.ground_tree = PlanTree(town.ground_points);
  return town;
}

std::vector<Indices>
findLots(const Town& town)
{
  // In spacings. Among random points, hardly any gap is wider.
  constexpr double widest_gap = 3;
  constexpr std::size_t neighbours = 12;
  const PlanTree tree(town.points);
  const double reach = std::pow(widest_gap * town.spacing, 2);
  const Edges links = collect<Edge>(
      town.points.size(), least_parallel_items, [&](Index i, Edges& some) {
        std::vector<BoxTree::Hit> hits;
        tree.findNearest(town.points[i].head<2>(), neighbours, hits);
        for (const auto& [squared_distance, other] : hits)
          if (squared_distance <= reach &&
              (town.primitives[i] != town.primitives[other] ||
               town.primitives[i] == unassigned))
            some.emplace_back(i, other);
      });

  DisjointSets sets(town.points.size());
  for (const auto& [a, b] : links)
    sets.unite(a, b);
  Indices firsts(town.scene.primitives.size(), no_index);
  for (Index i = 0; i < town.points.size(); ++i)
    if (const Label p = town.primitives[i]; p != unassigned)
      sets.unite(i, firsts[p] = std::min(firsts[p], i));
  joinLoneWalls(town, sets);

  std::vector<Indices> lots;
  Indices lot_of = std::move(sets).roots();
  for (Index i = 0; i < lot_of.size(); ++i) {
    lot_of[i] = lot_of[i] == i ? lots.size() : lot_of[lot_of[i]];
    lots.resize(std::max<std::size_t>(lots.size(), lot_of[i] + 1));
    lots[lot_of[i]].push_back(i);
  }
  std::stable_sort(lots.begin(), lots.end(), [](const Indices& a, const Indices& b) {
    return a.size() > b.size();
  });
  return lots;
}

} // namespace vsa_pcl::building
