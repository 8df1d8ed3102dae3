// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/solid/octants.h>
#include <vsa_pcl/meshing/solid/pinches.h>

#include <map>

namespace vsa_pcl::solid {
namespace {

/// The octant to chip, and the planes at whose meeting to do so: two for an edge.
struct Chip {
  unsigned octant;
  std::vector<unsigned> planes;
};

std::vector<Chip>
chipsAt(unsigned pattern)
{
  std::vector<Chip> chips;
  for (unsigned third = 0; third < 3; ++third)
    for (const bool is_in_front : {false, true})
      if (octants::isEdgePinched(pattern, third, is_in_front))
        chips.push_back({octants::first(pattern & octants::around(third, is_in_front)),
                         {(third + 1) % 3, (third + 2) % 3}});
  if (chips.empty())
    chips.push_back(
        {octants::first(octants::count(pattern) < 4 ? pattern : octants::all ^ pattern),
         {0, 1, 2}});
  return chips;
}

} // namespace

bool
hasPinch(const Complex& complex, const Filling& filling)
{
  return std::any_of(
      complex.vertices.begin(), complex.vertices.end(), [&](const CellVertex& vertex) {
        return octants::isPinched(vertex.pattern(filling));
      });
}

void
chipPinches(Space& space, const Complex& complex, Filling& filling, double depth)
{
  // All chips along one edge share a plane, which is known by the edge's planes and
  // sides.
  std::map<std::vector<std::pair<Index, int>>, Index> planes;
  for (const CellVertex& vertex : complex.vertices) {
    const unsigned pattern = vertex.pattern(filling);
    if (!octants::isPinched(pattern))
      continue;
    for (const Chip& chip : chipsAt(pattern)) {
      const Index cell = vertex.cells[chip.octant];
      if (cell == Space::beyond || space.nodes()[cell].plane != no_index)
        continue;
      std::vector<std::pair<Index, int>> key;
      Eigen::Vector3d inward = Eigen::Vector3d::Zero();
      for (const unsigned k : chip.planes) {
        key.emplace_back(vertex.meeting.planes[k], octants::sideOf(chip.octant, k));
        inward += key.back().second * space.exact()[key.back().first].normal;
      }
      inward.normalize();
      const auto [known, is_new] = planes.try_emplace(key);
      if (is_new)
        known->second = space.add(
            {SupportPlane::made, {vertex.meeting.at + depth * inward, inward}});
      space.split(cell, known->second);
      filling.resize(space.nodes().size(), filling[cell]);
    }
  }
}

void
fillPinches(const Complex& complex, Filling& filling)
{
  for (bool changed = true; changed;) {
    changed = false;
    for (const CellVertex& vertex : complex.vertices)
      for (const Index cell : vertex.cells)
        if (cell != Space::beyond && !filling[cell] &&
            octants::isPinched(vertex.pattern(filling)))
          filling[cell] = changed = true;
  }
}

} // namespace vsa_pcl::solid
