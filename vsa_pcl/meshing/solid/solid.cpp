// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/faces/collapse.h>
#include <vsa_pcl/meshing/solid/creases.h>
#include <vsa_pcl/meshing/solid/details.h>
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
constexpr unsigned most_shakes = 4;
/// In radii of the model. A wider tolerance would wear the whole of it away.
constexpr double widest_tolerance = 0.02;

/// A corner costs as much as a square of the spacing, but never a telling share of all.
double
priceCorner(const Scene& scene, double simplicity)
{
  constexpr double largest_share = 0.001;
  return std::min(simplicity * scene.spacing * scene.spacing,
                  largest_share * scene.area);
}

/// Where the primitives leave wide gaps, no solid pays for its area. Then area gets
/// cheaper, until most of the points are on the surface.
Filling
fillEnough(Space& space, Complex& complex, const Scene& scene)
{
  constexpr double enough = 0.7;
  constexpr int most_discounts = 2;
  for (int discounts = 0;; ++discounts) {
    Filling filling = fill(complex, space, scene);
    double covered = 0;
    for (const Facet& facet : complex.facets)
      covered += filling[facet.cells[0]] == filling[facet.cells[1]] ? 0 : facet.covered;
    if (covered > enough * scene.area || discounts == most_discounts)
      return filling;
    space.halvePrices();
    complex = findComplex(space);
  }
}

/// Removes the corners that the points don't pay for, and all pinches, ever more
/// forcefully. That may cut cells.
void
simplify(Space& space,
         Complex& complex,
         Filling& filling,
         TidyPrices prices,
         double tolerance)
{
  constexpr double raise = 16;
  constexpr int most_rounds = 6;
  /// A cell gets one chip in a round, and the chip of an edge may leave a pinched
  /// point.
  constexpr int patient_rounds = 3;
  constexpr double chip_tolerances = 0.25;
  /// What a layer costs for its area, if it is as thick as the tolerance.
  constexpr double layer_price = 0.1;

  prices.pinch = raise * prices.corner;
  tidy(filling, complex, prices);
  for (int round = 0; round < most_rounds && hasPinch(complex, filling); ++round) {
    chipPinches(space, complex, filling, chip_tolerances * tolerance);
    complex = findComplex(space);
    prices.pinch *= round < patient_rounds ? 1 : raise;
    tidy(filling, complex, prices);
  }
  // A thin step holds its points firmly, though they would be nearly as well off
  // without.
  prices.volume = layer_price / tolerance;
  prices.pinch *= raise;
  tidy(filling, complex, prices);
  fillPinches(complex, filling);
}

/// A plane that has no primitive is a guess, and may move further.
CollapseLimits
limitCollapses(const SupportPlanes& planes, double slack)
{
  constexpr double length = 1.5;
  constexpr double offset = 0.2;
  constexpr double guessed_offset = 0.6;
  CollapseLimits limits{length * slack, {}};
  for (const SupportPlane& plane : planes)
    limits.offsets.push_back((plane.primitives.empty() ? guessed_offset : offset) *
                             slack);
  return limits;
}

/// Takes back the shaking of the regular planes' directions, and keeps them from
/// tilting.
void
keepRegular(Model& model, const SupportPlanes& planes, const Scene& scene)
{
  for (Boundary& boundary : model.boundaries)
    if (const SupportPlane& plane = planes[boundary.plane];
        !plane.primitives.empty() && scene.primitives[plane.primitives[0]].is_regular) {
      const Eigen::Vector3d& normal = plane.frame.normal;
      boundary.frame = {boundary.frame.centre,
                        std::copysign(1.0, normal.dot(boundary.frame.normal)) * normal};
      boundary.keeps_direction = true;
    }
}

/// Nothing if planes meet within rounding.
std::optional<Model>
carve(const SupportPlanes& planes,
      const Scene& scene,
      const Contacts& contacts,
      double simplicity,
      unsigned seed,
      const Progress& progress)
{
  const double tolerance = std::min(scene.tolerance, widest_tolerance);
  Space space(planes, seed);
  progress(0.1);
  Complex complex = findComplex(space);
  progress(0.3);
  Filling filling = fillEnough(space, complex, scene);
  progress(0.5);
  const auto is_far = [&](const Eigen::Vector3d& place) {
    return contacts.remoteness(place) > 1;
  };
  simplify(
      space, complex, filling, {priceCorner(scene, simplicity), 0, is_far}, tolerance);
  progress(0.8);
  Model rough = traceCreases(complex, filling, space.exact());
  if (rough.vertices.empty())
    return Model();
  keepRegular(rough, space.planes(), scene);
  const double slack =
      std::min(std::sqrt(simplicity) * tolerance, 2 * widest_tolerance);
  std::optional<Model> model =
      collapseShortEdges(rough, limitCollapses(space.planes(), slack));
  if (model)
    findOwners(*model, space.planes(), scene);
  return model;
}

} // namespace
} // namespace solid

std::optional<Model>
buildSolid(const Scene& scene,
           const Contacts& contacts,
           const FreeBorder& border,
           double simplicity,
           const Progress& progress)
{
  progress(0);
  const std::optional<Scene> detailed = solid::addDetails(scene, contacts);
  const Scene& whole = detailed ? *detailed : scene;
  solid::SupportPlanes planes = solid::findSupportPlanes(whole, simplicity);
  addLids(planes, scene, border);
  addWalls(planes, scene, contacts, simplicity);
  std::optional<Model> model;
  // The first attempt nearly always does, so it gets most of the progress.
  Progress rest = progress.part(0.2, 1);
  for (unsigned attempt = 0; attempt < solid::most_shakes && !model; ++attempt) {
    model =
        solid::carve(planes, whole, contacts, simplicity, attempt, rest.part(0, 0.9));
    rest = rest.part(0.9, 1);
  }
  return model;
}

} // namespace vsa_pcl
