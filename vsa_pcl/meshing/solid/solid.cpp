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

/// If the planes are by chance still numerically degenerate, they are perturbed again,
/// up to this many times in all.
constexpr unsigned max_perturbations = 4;
/// In radii of the scene. Simplifying at a larger tolerance would erode the
/// whole solid.
constexpr double max_tolerance = 0.02;

/// Returns the penalty for a corner, as an area: the square of the spacing, but never a
/// significant fraction of the total area.
double
cornerPenalty(const Scene& scene, double simplicity)
{
  constexpr double max_fraction = 0.001;
  return std::min(simplicity * scene.spacing * scene.spacing,
                  max_fraction * scene.area);
}

/// Returns the factor on a corner's penalty. It is higher far from the points, or the
/// search would replace a blunt end by a long spike, which has fewer corners. It is
/// lower between facets, since a bore's many corners all follow from one surface.
double
weighCorner(const PlaneIntersection& corner,
            const SupportPlanes& planes,
            const Contacts& contacts)
{
  constexpr double far_weight = 8;
  constexpr double facet_weight = 0.25;
  const auto facets =
      std::count_if(corner.planes.begin(), corner.planes.end(), [&](Index plane) {
        return planes[plane].kind == SupportPlane::facet;
      });
  return contacts.relativeDistance(corner.at) > 1 ? far_weight
         : facets == 2                            ? facet_weight
                                                  : 1;
}

/// Labels the cells. Where the patches leave wide gaps, every solid's area costs more
/// than its points gain. The cost of area is then halved, until most of the points are
/// on the surface.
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

/// Removes the protrusions whose vertex penalty exceeds their data support, and all
/// non-manifold vertices, by raising the penalty for those. It may split cells.
void
simplify(BspTree& bsp,
         CellComplex& complex,
         Occupancy& occupancy,
         Penalties penalties,
         double tolerance)
{
  constexpr double growth = 16;
  constexpr int max_rounds = 6;
  /// The penalty stays the same for this many rounds. A cell gets one chamfer in a
  /// round, and the chamfer of an edge may leave a non-manifold vertex.
  constexpr int constant_rounds = 3;
  constexpr double chamfer_tolerances = 0.25;
  /// The cost per area of adding or removing a layer that is as thick as the tolerance.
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
  // The data term preserves a thin step, though its points would fit nearly as well
  // without it. So a last search charges for the changed volume instead.
  penalties.volume = layer_cost / tolerance;
  penalties.non_manifold *= growth;
  refineOccupancy(occupancy, complex, penalties);
  fillNonManifoldVertices(complex, occupancy);
}

/// A plane that has no patch is only a guess, and may move further than the others.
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

/// Undoes the perturbation of the regularised planes' normals, and fixes those normals.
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

/// Makes one attempt, with the perturbation that `seed` gives. Returns nothing if the
/// planes are numerically degenerate.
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
  const auto weight = [&](const PlaneIntersection& corner) {
    return weighCorner(corner, bsp.planes(), contacts);
  };
  simplify(bsp,
           complex,
           occupancy,
           {cornerPenalty(scene, simplicity), 0, weight},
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
  // The first attempt nearly always succeeds, so it gets most of the progress.
  Progress rest = progress.part(0.2, 1);
  for (unsigned attempt = 0; attempt < solid::max_perturbations && !model; ++attempt) {
    model = solid::reconstruct(
        planes, whole, contacts, simplicity, attempt, rest.part(0, 0.9));
    rest = rest.part(0.9, 1);
  }
  return model;
}

} // namespace vsa_pcl
