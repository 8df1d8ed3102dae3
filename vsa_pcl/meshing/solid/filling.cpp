// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/signed_graph.h>
#include <vsa_pcl/meshing/solid/filling.h>
#include <vsa_pcl/meshing/solid/minimum_cut.h>

namespace vsa_pcl::solid {
namespace {

/// Cells are alike where bare area parts them, and opposite where points do.
Filling
guessFilling(const Complex& complex)
{
  // Points count for more in a guess, so that a gap in the scan is no early leak.
  constexpr double bareness = 0.5;
  SignedGraph cells(complex.size);
  for (const Facet& facet : complex.facets)
    cells.link(facet.cells[0], facet.cells[1], bareness * facet.price - facet.covered);
  return std::move(cells).findOpposites(Space::beyond);
}

/// For each facet, the side of its plane that `sides` gives its primitive.
std::vector<int>
facingsOf(const Complex& complex, const std::vector<double>& sides)
{
  std::vector<int> facings;
  facings.reserve(complex.facets.size());
  for (const Facet& facet : complex.facets)
    facings.push_back(facet.primitive == no_index || sides[facet.primitive] == 0 ? 0
                      : sides[facet.primitive] > 0                               ? 1
                                                                                 : -1);
  return facings;
}

/// Positive for the primitives that mostly have the solid behind their plane.
std::vector<double>
sidesIn(const Filling& filling, const Complex& complex, std::size_t primitive_count)
{
  std::vector<double> sides(primitive_count);
  for (const Facet& facet : complex.facets)
    if (facet.primitive != no_index &&
        filling[facet.cells[0]] != filling[facet.cells[1]])
      sides[facet.primitive] +=
          filling[facet.cells[0]] ? facet.covered : -facet.covered;
  return sides;
}

/// A primitive with no region has no front, and keeps its side.
std::vector<double>
givenSides(const Space& space, const Scene& scene, std::vector<double> sides)
{
  for (const SupportPlane& plane : space.planes())
    for (const Index primitive : plane.primitives)
      if (scene.primitives[primitive].region != unassigned)
        sides[primitive] =
            plane.frame.normal.dot(scene.primitives[primitive].frame.normal);
  return sides;
}

/// A room is seen from inside, so a solid may turn the primitives over. But then it
/// must be nearly closed by them, or the air between a house and its ground would pass
/// for one.
double
costOf(const Filling& filling, const Complex& complex, const std::vector<int>& fronts)
{
  constexpr double turned_bare_price = 1;
  double cost = 0;
  double bare = 0;
  double covered = 0;
  double turned = 0;
  for (std::size_t f = 0; f < complex.facets.size(); ++f)
    if (const Facet& facet = complex.facets[f];
        filling[facet.cells[0]] != filling[facet.cells[1]]) {
      cost += facet.cost();
      bare += facet.area - facet.covered;
      covered += facet.covered;
      turned += fronts[f] == (filling[facet.cells[0]] ? -1 : 1) ? facet.covered : 0;
    }
  // Fronts that are half right tell nothing.
  const double share = covered > 0 ? std::max(2 * turned / covered - 1, 0.0) : 0;
  return cost + turned_bare_price * share * std::max(bare, 0.0);
}

} // namespace

Filling
fill(const Complex& complex, const Space& space, const Scene& scene)
{
  const Filling guess = guessFilling(complex);
  const std::vector<double> guessed = sidesIn(guess, complex, scene.primitives.size());
  std::array<std::vector<int>, 3> facings{
      facingsOf(complex, givenSides(space, scene, guessed)),
      facingsOf(complex, guessed)};
  // Where two bodies touch along an edge, one primitive may have a face of each.
  facings[2] = facings[1];
  for (std::size_t f = 0; f < complex.facets.size(); ++f)
    if (const auto [back, front] = complex.facets[f].cells;
        guess[back] != guess[front] && facings[2][f] != 0)
      facings[2][f] = guess[back] ? 1 : -1;

  std::array<Filling, facings.size()> fillings;
  forEachJob(fillings.size(),
             [&](std::size_t i) { fillings[i] = cutMinimally(complex, facings[i]); });
  return *std::min_element(
      fillings.begin(), fillings.end(), [&](const Filling& a, const Filling& b) {
        return costOf(a, complex, facings[0]) < costOf(b, complex, facings[0]);
      });
}

} // namespace vsa_pcl::solid
