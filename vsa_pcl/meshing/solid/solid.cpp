// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/solid/collapse.h>
#include <vsa_pcl/meshing/solid/creases.h>
#include <vsa_pcl/meshing/solid/filling.h>
#include <vsa_pcl/meshing/solid/lids.h>
#include <vsa_pcl/meshing/solid/owners.h>
#include <vsa_pcl/meshing/solid/pinches.h>
#include <vsa_pcl/meshing/solid/solid.h>
#include <vsa_pcl/meshing/solid/tidying.h>
#include <vsa_pcl/meshing/solid/walls.h>

namespace vsa_pcl {
namespace solid {
namespace {

/// Planes that meet within rounding, by ill luck, are shaken anew so many times.
constexpr unsigned most_attempts = 4;
/// In radii of the model. A wider tolerance would wear the whole of it away.
constexpr double widest_tolerance = 0.02;

/// A corner costs as much as a square of the spacing, but never a telling share of all.
double
priceCorner(const Survey& survey, double simplicity)
{
  constexpr double largest_share = 0.001;
  double area = 0;
  for (const Region& region : survey.regions)
    area += region.footprint.area;
  return std::min(simplicity * survey.spacing * survey.spacing, largest_share * area);
}

/// Removes the corners that the points don't pay for, and all pinches, ever more
/// forcefully. That may cut cells.
void
simplify(
    Space& space, Complex& complex, Filling& filling, double corner, double tolerance)
{
  constexpr double raise = 16;
  constexpr int most_rounds = 4;
  constexpr double chip_tolerances = 0.25;
  /// What a layer costs for its area, if it is as thick as the tolerance.
  constexpr double layer_price = 0.1;

  Prices prices{corner, raise * corner};
  tidy(filling, complex, prices);
  for (int round = 0; round < most_rounds && hasPinch(complex, filling); ++round) {
    chipPinches(space, complex, filling, chip_tolerances * tolerance);
    complex = findComplex(space);
    prices.pinch *= raise;
    tidy(filling, complex, prices);
  }
  // A thin step holds its points firmly, though they would be nearly as well off
  // without.
  prices.volume = layer_price / tolerance;
  prices.pinch *= raise;
  tidy(filling, complex, prices);
  fillPinches(complex, filling);
}

/// A plane that has no region is a guess, and may move further.
CollapseLimits
limitCollapses(const Planes& planes, double slack)
{
  constexpr double length = 1.5;
  constexpr double offset = 0.2;
  constexpr double guessed_offset = 0.6;
  CollapseLimits limits{length * slack, {}};
  for (const Plane& plane : planes)
    limits.offsets.push_back((plane.regions.empty() ? guessed_offset : offset) * slack);
  return limits;
}

Solid
measure(const Complex& complex, const Filling& filling)
{
  double whole = 0;
  double covered = 0;
  double area = 0;
  for (const Facet& facet : complex.facets) {
    whole += facet.covered;
    if (filling[facet.cells[0]] != filling[facet.cells[1]]) {
      covered += facet.covered;
      area += facet.area;
    }
  }
  return area == 0 ? Solid()
                   : Solid{{}, covered / whole, std::min(covered / area, 1.0)};
}

Solid
carve(const Planes& planes, const Survey& survey, double simplicity, unsigned seed)
{
  const double tolerance = std::min(survey.tolerance, widest_tolerance);
  Space space(planes, seed);
  Complex complex = findComplex(space);
  Filling filling = fill(complex, space, survey);
  simplify(space, complex, filling, priceCorner(survey, simplicity), tolerance);
  Solid solid = measure(complex, filling);
  if (solid.explained > 0)
    solid.model =
        collapseShortEdges(traceCreases(complex, filling, space.exact()),
                           limitCollapses(space.planes(),
                                          std::min(std::sqrt(simplicity) * tolerance,
                                                   2 * widest_tolerance)))
            .value_or(Model());
  findOwners(solid.model, space.planes(), survey);
  return solid;
}

} // namespace
} // namespace solid

Solid
buildSolid(const Survey& survey,
           const Contacts& contacts,
           const FreeBorder& border,
           double simplicity)
{
  solid::Planes planes = solid::findPlanes(survey, simplicity);
  addLids(planes, survey, border);
  addWalls(planes, survey, contacts, simplicity);
  for (unsigned attempt = 1;; ++attempt)
    if (Solid result = solid::carve(planes, survey, simplicity, attempt);
        !result.model.faces.empty() || result.explained == 0 ||
        attempt == solid::most_attempts)
      return result;
}

} // namespace vsa_pcl
