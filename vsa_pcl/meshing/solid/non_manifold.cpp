// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/solid/non_manifold.h>
#include <vsa_pcl/meshing/solid/octants.h>

#include <map>

namespace vsa_pcl::solid {
namespace {

/// The octant to chamfer, and the planes at whose intersection to do so: two for an
/// edge, or three for a vertex.
struct Chamfer {
  unsigned octant;
  std::vector<unsigned> planes;
};

std::vector<Chamfer>
chamfersAt(unsigned pattern)
{
  std::vector<Chamfer> chamfers;
  for (unsigned third = 0; third < 3; ++third)
    for (const bool is_in_front : {false, true})
      if (octants::isEdgeNonManifold(pattern, third, is_in_front))
        chamfers.push_back(
            {octants::first(pattern & octants::around(third, is_in_front)),
             {(third + 1) % 3, (third + 2) % 3}});
  if (chamfers.empty())
    chamfers.push_back(
        {octants::first(octants::count(pattern) < 4 ? pattern : octants::all ^ pattern),
         {0, 1, 2}});
  return chamfers;
}

} // namespace

bool
hasNonManifoldVertex(const CellComplex& complex, const Occupancy& occupancy)
{
  return std::any_of(
      complex.vertices.begin(), complex.vertices.end(), [&](const CellVertex& vertex) {
        return octants::isNonManifold(vertex.pattern(occupancy));
      });
}

void
chamferNonManifoldVertices(BspTree& bsp,
                           const CellComplex& complex,
                           Occupancy& occupancy,
                           double depth)
{
  // All chamfers along one edge share a plane. Its key is the edge's planes and the
  // sides of them.
  std::map<std::vector<std::pair<Index, int>>, Index> planes;
  for (const CellVertex& vertex : complex.vertices) {
    const unsigned pattern = vertex.pattern(occupancy);
    if (!octants::isNonManifold(pattern))
      continue;
    for (const Chamfer& chamfer : chamfersAt(pattern)) {
      const Index cell = vertex.cells[chamfer.octant];
      if (cell == BspTree::exterior || bsp.nodes()[cell].plane != no_index)
        continue;
      std::vector<std::pair<Index, int>> key;
      Eigen::Vector3d inward = Eigen::Vector3d::Zero();
      for (const unsigned k : chamfer.planes) {
        key.emplace_back(vertex.intersection.planes[k],
                         octants::sideOf(chamfer.octant, k));
        inward += key.back().second * bsp.exact()[key.back().first].normal;
      }
      inward.normalize();
      const auto [known, is_new] = planes.try_emplace(key);
      if (is_new)
        known->second = bsp.add({SupportPlane::auxiliary,
                                 {vertex.intersection.at + depth * inward, inward}});
      bsp.split(cell, known->second);
      occupancy.resize(bsp.nodes().size(), occupancy[cell]);
    }
  }
}

void
fillNonManifoldVertices(const CellComplex& complex, Occupancy& occupancy)
{
  for (bool changed = true; changed;) {
    changed = false;
    for (const CellVertex& vertex : complex.vertices)
      for (const Index cell : vertex.cells)
        if (cell != BspTree::exterior && !occupancy[cell] &&
            octants::isNonManifold(vertex.pattern(occupancy)))
          occupancy[cell] = changed = true;
  }
}

} // namespace vsa_pcl::solid
