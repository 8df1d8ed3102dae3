// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/meshing/building/terrain.h>
#include <vsa_pcl/meshing/building/tiles.h>

#include <map>

namespace vsa_pcl::building {

FoundClasses
classifyRows(const Scan& scan, const Regions& regions, const MeshSettings& settings)
{
  constexpr std::uint8_t unclassified = 1;
  const Survey survey = describeWithTerrain(scan, regions, settings);
  const TerrainHints hints(scan, settings.footprints.get());
  std::vector<Terrain> terrain = findTerrain(survey, hints);
  FoundClasses found{std::vector<std::uint8_t>(scan.row_count, unclassified),
                     std::count(terrain.begin(), terrain.end(), Terrain::ground) > 0};
  if (!found.has_terrain)
    terrain = assumeTerrain(survey, hints);
  markVegetation(terrain, survey, hints);
  for (Index entry = 0; entry < scan.entryCount(); ++entry)
    if (const Terrain own = terrain[scan.siteOf(entry)]; own != Terrain::low)
      found.codes[scan.rowOf(entry)] =
          own == Terrain::ground ? Classification::ground : Classification::building;
  return found;
}

Indices
connectCells(const Vertices& points, double cell)
{
  using Cell = std::pair<double, double>;
  std::map<Cell, Index> firsts;
  DisjointSets sets(points.size());
  for (Index i = 0; i < points.size(); ++i) {
    const Cell own(std::floor(points[i].x() / cell), std::floor(points[i].y() / cell));
    sets.unite(i, firsts.try_emplace(own, i).first->second);
  }
  for (const auto& [own, first] : firsts)
    for (const auto& [x, y] : {Cell(0, 1), Cell(1, -1), Cell(1, 0), Cell(1, 1)})
      if (const auto other = firsts.find({own.first + x, own.second + y});
          other != firsts.end())
        sets.unite(first, other->second);
  return std::move(sets).roots();
}

} // namespace vsa_pcl::building
