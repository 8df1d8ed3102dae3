// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/faces/collapse.h>
#include <vsa_pcl/meshing/solid/caps.h>
#include <vsa_pcl/meshing/solid/creases.h>
#include <vsa_pcl/meshing/solid/details.h>
#include <vsa_pcl/meshing/solid/face_regions.h>
#include <vsa_pcl/meshing/solid/local_search.h>
#include <vsa_pcl/meshing/solid/non_manifold.h>
#include <vsa_pcl/meshing/solid/occupancy.h>
#include <vsa_pcl/meshing/solid/side_planes.h>
#include <vsa_pcl/meshing/solid/solid.h>

namespace vsa_pcl {
namespace solid {
namespace {

/// Planes that meet within rounding, by ill luck, are shaken anew so many times.
constexpr unsigned max_perturbations = 4;
/// In radii of the model. A wider tolerance would wear the whole of it away.
constexpr double max_tolerance = 0.02;

/// A corner costs as much as a square of the spacing, but never a telling share of all.
double
cornerPenalty(const Scene& scene, double simplicity)
{
  constexpr double max_fraction = 0.001;
  return std::min(simplicity * scene.spacing * scene.spacing,
                  max_fraction * scene.area);
}

/// Where the primitives leave wide gaps, no solid pays for its area. Then area gets
/// cheaper, until most of the points are on the surface.
Occupancy
labelUntilCovered(BspTree& bsp, CellComplex& complex, const Scene& scene)
{
  constexpr double enough = 0.7;
  constexpr int max_halvings = 2;
  for (int halvings = 0;; ++halvings) {
    Occupancy occupancy = labelCells(complex, bsp, scene);
    double covered = 0;
    for (const Facet& facet : complex.facets)
      covered +=
          occupancy[facet.cells[0]] == occupancy[facet.cells[1]] ? 0 : facet.covered;
    if (covered > enough * scene.area || halvings == max_halvings)
      return occupancy;
    bsp.halveAreaCosts();
    complex = findCellComplex(bsp);
  }
}

/// Removes the corners that the points don't pay for, and all pinches, ever more
/// forcefully. That may cut cells.
void
simplify(BspTree& bsp,
         CellComplex& complex,
         Occupancy& occupancy,
         Penalties penalties,
         double tolerance)
{
  constexpr double growth = 16;
  constexpr int max_rounds = 6;
  /// A cell gets one chip in a round, and the chip of an edge may leave a pinched
  /// point.
  constexpr int constant_rounds = 3;
  constexpr double chamfer_tolerances = 0.25;
  /// What a layer costs for its area, if it is as thick as the tolerance.
  constexpr double layer_cost = 0.1;

  penalties.non_manifold = growth * penalties.corner;
  refineOccupancy(occupancy, complex, penalties);
  for (int round = 0; round < max_rounds && hasNonManifoldVertex(complex, occupancy);
       ++round) {
    chamferNonManifoldVertices(bsp, complex, occupancy, chamfer_tolerances * tolerance);
    complex = findCellComplex(bsp);
    penalties.non_manifold *= round < constant_rounds ? 1 : growth;
    refineOccupancy(occupancy, complex, penalties);
  }
  // A thin step holds its points firmly, though they would be nearly as well off
  // without.
  penalties.volume = layer_cost / tolerance;
  penalties.non_manifold *= growth;
  refineOccupancy(occupancy, complex, penalties);
  fillNonManifoldVertices(complex, occupancy);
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
    limits.offsets.push_back((plane.patches.empty() ? guessed_offset : offset) * slack);
  return limits;
}

/// Takes back the shaking of the regular planes' directions, and keeps them from
/// tilting.
void
restoreRegularNormals(Model& model, const SupportPlanes& planes, const Scene& scene)
{
  for (Boundary& boundary : model.boundaries)
    if (const SupportPlane& plane = planes[boundary.plane];
        !plane.patches.empty() && scene.patches[plane.patches[0]].is_regular) {
      const Eigen::Vector3d& normal = plane.basis.normal;
      boundary.basis = {boundary.basis.centre,
                        std::copysign(1.0, normal.dot(boundary.basis.normal)) * normal};
      boundary.has_fixed_normal = true;
    }
}

/// Nothing if planes meet within rounding.
std::optional<Model>
reconstruct(const SupportPlanes& planes,
            const Scene& scene,
            const Contacts& contacts,
            double simplicity,
            unsigned seed,
            const Progress& progress)
{
  const double tolerance = std::min(scene.tolerance, max_tolerance);
  BspTree bsp(planes, seed);
  progress(0.1);
  CellComplex complex = findCellComplex(bsp);
  progress(0.3);
  Occupancy occupancy = labelUntilCovered(bsp, complex, scene);
  progress(0.5);
  const auto is_far = [&](const Eigen::Vector3d& place) {
    return contacts.relativeDistance(place) > 1;
  };
  simplify(bsp,
           complex,
           occupancy,
           {cornerPenalty(scene, simplicity), 0, is_far},
           tolerance);
  progress(0.8);
  Model rough = traceCreases(complex, occupancy, bsp.exact());
  if (rough.vertices.empty())
    return Model();
  restoreRegularNormals(rough, bsp.planes(), scene);
  const double slack = std::min(std::sqrt(simplicity) * tolerance, 2 * max_tolerance);
  std::optional<Model> model =
      collapseShortEdges(rough, limitCollapses(bsp.planes(), slack));
  if (model)
    assignRegions(*model, bsp.planes(), scene);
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
  addCaps(planes, scene, border);
  addSidePlanes(planes, scene, contacts, simplicity);
  std::optional<Model> model;
  // The first attempt nearly always does, so it gets most of the progress.
  Progress rest = progress.part(0.2, 1);
  for (unsigned attempt = 0; attempt < solid::max_perturbations && !model; ++attempt) {
    model = solid::reconstruct(
        planes, whole, contacts, simplicity, attempt, rest.part(0, 0.9));
    rest = rest.part(0.9, 1);
  }
  return model;
}

} // namespace vsa_pcl
