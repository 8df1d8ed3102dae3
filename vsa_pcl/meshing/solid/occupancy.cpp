// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/signed_graph.h>
#include <vsa_pcl/meshing/solid/minimum_cut.h>
#include <vsa_pcl/meshing/solid/occupancy.h>

namespace vsa_pcl::solid {
namespace {

/// Guesses the occupancy without orientations, from a signed graph: two cells are alike
/// if uncovered area lies between them, and opposite if points do.
Occupancy
guessOccupancy(const CellComplex& complex)
{
  // Uncovered area has less weight in this guess, so that the exterior does not leak in
  // through a gap in the scan.
  constexpr double uncovered_weight = 0.5;
  SignedGraph cells(complex.size);
  for (const Facet& facet : complex.facets)
    cells.link(facet.cells[0],
               facet.cells[1],
               uncovered_weight * facet.area_cost - facet.covered);
  return std::move(cells).findOpposites(BspTree::exterior);
}

/// Returns each facet's orientation: the sign of its patch's value in `sides`, or 0.
std::vector<int>
orientationsOf(const CellComplex& complex, const std::vector<double>& sides)
{
  std::vector<int> orientations;
  orientations.reserve(complex.facets.size());
  for (const Facet& facet : complex.facets)
    orientations.push_back(facet.patch == no_index || sides[facet.patch] == 0 ? 0
                           : sides[facet.patch] > 0                           ? 1
                                                                              : -1);
  return orientations;
}

/// Returns a value for each patch, which is positive if the solid is mostly behind its
/// support plane.
std::vector<double>
sidesIn(const Occupancy& occupancy, const CellComplex& complex, std::size_t patch_count)
{
  std::vector<double> sides(patch_count);
  for (const Facet& facet : complex.facets)
    if (facet.patch != no_index &&
        occupancy[facet.cells[0]] != occupancy[facet.cells[1]])
      sides[facet.patch] += occupancy[facet.cells[0]] ? facet.covered : -facet.covered;
  return sides;
}

/// Replaces the values in `sides` by those that the patches' normals give. A patch
/// without a region has no known orientation, and keeps its value.
std::vector<double>
givenSides(const BspTree& bsp, const Scene& scene, std::vector<double> sides)
{
  for (const SupportPlane& plane : bsp.planes())
    for (const Index patch : plane.patches)
      if (scene.patches[patch].region != unassigned)
        sides[patch] = plane.basis.normal.dot(scene.patches[patch].basis.normal);
  return sides;
}

/// Returns the cost of an occupancy, given the orientations from the normals. A room is
/// seen from inside, so a solid may flip the patches. But then uncovered area costs
/// more, or the air between a house and its ground would pass for a solid.
double
costOf(const Occupancy& occupancy,
       const CellComplex& complex,
       const std::vector<int>& given)
{
  constexpr double flipped_uncovered_cost = 1;
  double cost = 0;
  double uncovered = 0;
  double covered = 0;
  double flipped = 0;
  for (std::size_t f = 0; f < complex.facets.size(); ++f)
    if (const Facet& facet = complex.facets[f];
        occupancy[facet.cells[0]] != occupancy[facet.cells[1]]) {
      cost += facet.cost();
      uncovered += facet.area - facet.covered;
      covered += facet.covered;
      flipped += given[f] == (occupancy[facet.cells[0]] ? -1 : 1) ? facet.covered : 0;
    }
  // Orientations of which only half agree carry no information.
  const double fraction = covered > 0 ? std::max(2 * flipped / covered - 1, 0.0) : 0;
  return cost + flipped_uncovered_cost * fraction * std::max(uncovered, 0.0);
}

} // namespace

Occupancy
labelCells(const CellComplex& complex, const BspTree& bsp, const Scene& scene)
{
  const Occupancy guess = guessOccupancy(complex);
  const std::vector<double> guessed = sidesIn(guess, complex, scene.patches.size());
  std::array<std::vector<int>, 3> orientations{
      orientationsOf(complex, givenSides(bsp, scene, guessed)),
      orientationsOf(complex, guessed)};
  // Where two bodies touch along an edge, one patch may have a face on each, so the
  // third guess orients each facet separately.
  orientations[2] = orientations[1];
  for (std::size_t f = 0; f < complex.facets.size(); ++f)
    if (const auto [back, front] = complex.facets[f].cells;
        guess[back] != guess[front] && orientations[2][f] != 0)
      orientations[2][f] = guess[back] ? 1 : -1;

  std::array<Occupancy, orientations.size()> occupancies;
  forEachJob(occupancies.size(), [&](std::size_t i) {
    occupancies[i] = findOptimalOccupancy(complex, orientations[i]);
  });
  return *std::min_element(occupancies.begin(),
                           occupancies.end(),
                           [&](const Occupancy& a, const Occupancy& b) {
                             return costOf(a, complex, orientations[0]) <
                                    costOf(b, complex, orientations[0]);
                           });
}

} // namespace vsa_pcl::solid
