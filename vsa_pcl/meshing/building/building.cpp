// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/meshing/building/building.h>
#include <vsa_pcl/meshing/building/cadastre.h>
#include <vsa_pcl/meshing/building/extrusion.h>
#include <vsa_pcl/meshing/building/plan_labels.h>
#include <vsa_pcl/meshing/building/roof_gaps.h>
#include <vsa_pcl/meshing/faces/collapse.h>
#include <vsa_pcl/meshing/faces/face_prism.h>

namespace vsa_pcl::building {
namespace {

/// The arrangement extends this many spacings beyond the roofs.
constexpr double plan_margin = 3;
/// A line is extended by this fraction of its length plus this many spacings, so that
/// it meets others at a corner that has no points.
constexpr double line_growth = 0.4;
constexpr double line_margin = 4;

Arrangement
cutPlan(const RoofScene& scene, const PlanLines& lines)
{
  Arrangement plan(scene, lines.box, plan_margin * scene.spacing);
  // A given edge cuts first, so that a line that coincides with it doesn't replace it.
  for (const bool is_given : {true, false})
    for (const PlanLine& line : lines.lines)
      if (line.is_given == is_given) {
        checkCancelled();
        plan.cut(line, line_growth * line.length() + line_margin * scene.spacing);
      }
  return plan;
}

RoofLabels
labelPlan(const RoofScene& scene, const Arrangement& plan, double simplicity)
{
  PlanEnergy energy(scene, plan, simplicity);
  RoofLabels labels = chooseRoofs(plan, energy);
  if (!scene.footprint.empty())
    return labels;
  const Indices gap_cells = findRoofGapCells(scene, plan, labels);
  for (const Index cell : gap_cells)
    energy.requireRoof(cell);
  return gap_cells.empty() ? labels : chooseRoofs(plan, energy);
}

/// Roofs must stay on their points, whereas a wall's position is known only to a
/// fraction of the spacing.
CollapseLimits
limitCollapses(const RoofScene& scene, const Model& model, double fraction)
{
  constexpr double length = 1.0;
  constexpr double wall_offset = 0.35;
  constexpr double roof_offset = 0.5;
  constexpr double floor_offset = 1e-9;
  CollapseLimits limits{fraction * length * scene.spacing,
                        std::vector<double>(model.boundaries.back().plane + 1,
                                            fraction * wall_offset * scene.spacing)};
  std::fill_n(limits.offsets.begin(),
              scene.roofs.size(),
              fraction * roof_offset * std::min(scene.tolerance, scene.spacing));
  limits.offsets[RoofScene::outside] = floor_offset;
  return limits;
}

/// Extrudes the labelled plan and collapses its short edges. Returns the model with its
/// faces, unless no cell has a roof or the solid is not valid.
std::optional<Model>
finish(const Survey& survey,
       const RoofScene& scene,
       const Arrangement& plan,
       const RoofLabels& labels)
{
  Model rough = extrude(scene, plan, labels);
  if (rough.vertices.empty())
    return std::nullopt;
  for (Index r = RoofScene::first_roof; r < scene.roofs.size(); ++r)
    if (const Index p = scene.roofs[r].patch; p != no_index)
      rough.boundaries[r].has_fixed_normal = survey.scene.patches[p].is_regular;
  // A collapse may slide a vertex up its roof above the ceiling, or move the floor.
  const auto is_within_limits = [&](const Model& model) {
    return std::all_of(model.faces.begin(), model.faces.end(), [&](const Face& face) {
      return std::all_of(face.rings[0].begin(), face.rings[0].end(), [&](Index vertex) {
        const double z = model.vertices[vertex].z();
        return z < scene.elevationOf(RoofScene::ceiling) + scene.spacing / 20 &&
               (face.boundary != RoofScene::outside ||
                std::abs(z - scene.elevationOf(RoofScene::outside)) < same_height);
      });
    });
  };
  for (const double fraction : {1.0, 0.1}) {
    std::optional<Model> model =
        collapseShortEdges(rough, limitCollapses(scene, rough, fraction));
    if (!model || is_within_limits(*model))
      return model;
  }
  return std::nullopt;
}

/// The last resort: returns the footprint, or else a box around the roofs, as high as
/// their median point.
std::optional<Model>
makeBlock(const RoofScene& scene, const PlanLines& lines)
{
  Indices on_roofs;
  for (const Roof& roof : scene.roofs)
    on_roofs.insert(on_roofs.end(), roof.points.begin(), roof.points.end());
  const double top = scene.heightQuantile(on_roofs, 0.5);
  if (top < scene.lowestEaves())
    return std::nullopt;
  Rings rings = scene.footprint;
  if (rings.empty())
    rings.push_back(Arrangement(scene, lines.box, 0).vertices);
  return makePrism(rings, scene.elevationOf(RoofScene::outside), top);
}

/// Gives each face the region with most points on it, among those in whose plane
/// it lies.
void
findRegions(Model& model, const Survey& survey, const RoofScene& scene)
{
  for (Face& face : model.faces) {
    checkCancelled();
    const FacePrism prism(model, face);
    const Eigen::Vector3d& normal = model.boundaries[face.boundary].basis.normal;
    std::ptrdiff_t maximum = 0;
    const auto offer = [&](Index p, const Indices& points, bool is_own) {
      if (p == no_index)
        return;
      const PlanarPatch& patch = survey.scene.patches[p];
      const auto is_near = [&](Index vertex) {
        return std::abs(patch.basis.signedDistance(
                   scene.origin + scene.unit * model.vertices[vertex])) <
               patch.tolerance;
      };
      // A region's normal has one orientation, but a wall's plane may have faces
      // with either.
      if (!is_own &&
          (!std::all_of(face.rings[0].begin(), face.rings[0].end(), is_near) ||
           (isWall(patch) ? patch.basis.normal.dot(normal) : normal.z()) <= 0))
        return;
      const std::ptrdiff_t count =
          std::count_if(points.begin(), points.end(), [&](Index i) {
            checkCancelled(i);
            return prism.contains(scene.points[i].at);
          });
      if (count > maximum) {
        maximum = count;
        face.region = patch.region;
      }
    };
    for (Index r = RoofScene::first_roof; r < scene.roofs.size(); ++r)
      offer(scene.roofs[r].patch, scene.roofs[r].points, r == face.boundary);
    for (const Wall& wall : scene.walls)
      offer(wall.patch, wall.points, false);
  }
}

} // namespace

void
reconstructBuilding(Component& component,
                    const Survey& survey,
                    const RoofScene& scene,
                    double simplicity)
{
  const PlanLines lines = findPlanLines(scene, simplicity);
  const Arrangement plan = cutPlan(scene, lines);
  // Rarely, a non-manifold vertex remains or planes are numerically degenerate. Another
  // vertex penalty then gives another labelling.
  std::optional<Model> model;
  for (const double factor : {1.0, 0.5, 3.0, 10.0})
    if (!model)
      model = finish(survey, scene, plan, labelPlan(scene, plan, factor * simplicity));
  component.is_fallback = scene.is_fallback || !model;
  component.is_ground_guessed = scene.is_ground_guessed;
  const bool has_roofs = model.has_value();
  if (!model)
    model = makeBlock(scene, lines);
  if (!model)
    throw Failure("they are not above the ground");

  if (has_roofs)
    findRegions(*model, survey, scene);
  for (Eigen::Vector3d& vertex : model->vertices)
    vertex = scene.origin + scene.unit * vertex;
  for (Boundary& boundary : model->boundaries)
    boundary.basis.centre = scene.origin + scene.unit * boundary.basis.centre;
  component.model = std::move(*model);
}

} // namespace vsa_pcl::building
