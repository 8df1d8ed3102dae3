// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/building/building.h>
#include <vsa_pcl/meshing/building/extrusion.h>
#include <vsa_pcl/meshing/building/plan_labels.h>
#include <vsa_pcl/meshing/building/shafts.h>
#include <vsa_pcl/meshing/faces/collapse.h>
#include <vsa_pcl/meshing/faces/face_cover.h>

namespace vsa_pcl::building {
namespace {

/// The plan reaches so many spacings beyond the roofs.
constexpr double plan_margin = 3;
/// To meet others at a corner that has no points, a line is drawn out by this share of
/// its length, and so many spacings.
constexpr double line_growth = 0.4;
constexpr double line_margin = 4;

Arrangement
cutPlan(const Roofscape& scape, const PlanLines& lines, const Progress& poll)
{
  Arrangement plan(scape, lines.box, plan_margin * scape.spacing);
  for (const PlanLine& line : lines.lines) {
    poll(0);
    plan.cut(line, line_growth * line.length() + line_margin * scape.spacing);
  }
  return plan;
}

Roofing
roofPlan(const Roofscape& scape,
         const Arrangement& plan,
         double simplicity,
         const Progress& poll)
{
  PlanEnergy energy(scape, plan, simplicity);
  const Roofing roofing = chooseRoofs(plan, energy, poll);
  const Indices shafts = findShafts(scape, plan, roofing);
  for (const Index cell : shafts)
    energy.demandRoof(cell);
  return shafts.empty() ? roofing : chooseRoofs(plan, energy, poll);
}

/// Roofs stay on their points. A wall is known only to within a part of the spacing.
CollapseLimits
limitCollapses(const Roofscape& scape, const Model& model, double share)
{
  constexpr double length = 1.0;
  constexpr double wall_offset = 0.35;
  constexpr double roof_offset = 0.5;
  constexpr double floor_offset = 1e-9;
  CollapseLimits limits{share * length * scape.spacing,
                        std::vector<double>(model.boundaries.back().plane + 1,
                                            share * wall_offset * scape.spacing)};
  std::fill_n(limits.offsets.begin(),
              scape.roofs.size(),
              share * roof_offset * std::min(scape.tolerance, scape.spacing));
  limits.offsets[Roofscape::outside] = floor_offset;
  return limits;
}

/// With its faces, unless the roofing is empty or gives no sound solid.
std::optional<Model>
finish(const Town& town,
       const Roofscape& scape,
       const Arrangement& plan,
       const Roofing& roofing)
{
  Model rough = extrude(scape, plan, roofing);
  if (rough.vertices.empty())
    return std::nullopt;
  for (Index r = Roofscape::first_roof; r < scape.roofs.size(); ++r)
    if (const Index p = scape.roofs[r].primitive; p != no_index)
      rough.boundaries[r].keeps_direction = town.scene.primitives[p].is_regular;
  // A vertex that collapses may slide up its roof, or take the floor along.
  const auto is_within_levels = [&](const Model& model) {
    return std::all_of(model.faces.begin(), model.faces.end(), [&](const Face& face) {
      return std::all_of(face.rings[0].begin(), face.rings[0].end(), [&](Index vertex) {
        const double z = model.vertices[vertex].z();
        return z < scape.levelOf(Roofscape::ceiling) + scape.spacing / 20 &&
               (face.boundary != Roofscape::outside ||
                std::abs(z - scape.levelOf(Roofscape::outside)) < same_height);
      });
    });
  };
  for (const double share : {1.0, 0.1}) {
    std::optional<Model> model =
        collapseShortEdges(rough, limitCollapses(scape, rough, share));
    if (!model || is_within_levels(*model))
      return model;
  }
  return std::nullopt;
}

/// The last resort: a box around the roofs, at their middle height.
std::optional<Model>
makeBlock(const Town& town, Roofscape& scape, const PlanLines& lines)
{
  std::vector<double> heights;
  for (const Roofscape::Point& point : scape.points)
    if (point.kind == Roofscape::on_roof)
      heights.push_back(point.at.z());
  scape.roofs[Roofscape::ceiling].plane.centre.z() = quantile(heights, 0.5);
  if (scape.levelOf(Roofscape::ceiling) < scape.lowestEaves())
    return std::nullopt;
  return finish(town,
                scape,
                Arrangement(scape, lines.box, 0),
                {Roofscape::outside, Roofscape::ceiling});
}

/// A face has the region with most points on it, of those in whose plane it lies.
void
findRegions(Model& model, const Town& town, const Roofscape& scape)
{
  for (Face& face : model.faces) {
    const FaceCover cover(model, face);
    const Eigen::Vector3d& normal = model.boundaries[face.boundary].frame.normal;
    std::ptrdiff_t most = 0;
    const auto offer = [&](Index p, const Indices& points, bool is_own) {
      if (p == no_index)
        return;
      const Primitive& primitive = town.scene.primitives[p];
      const auto is_near = [&](Index vertex) {
        return std::abs(primitive.frame.height(scape.origin +
                                               scape.unit * model.vertices[vertex])) <
               primitive.tolerance;
      };
      // A region has one front, and a wall may have a face to either side.
      if (!is_own &&
          (!std::all_of(face.rings[0].begin(), face.rings[0].end(), is_near) ||
           (isUpright(primitive) ? primitive.frame.normal.dot(normal) : normal.z()) <=
               0))
        return;
      const std::ptrdiff_t count =
          std::count_if(points.begin(), points.end(), [&](Index i) {
            return cover.holds(scape.points[i].at);
          });
      if (count > most) {
        most = count;
        face.region = primitive.region;
      }
    };
    for (Index r = Roofscape::first_roof; r < scape.roofs.size(); ++r)
      offer(scape.roofs[r].primitive, scape.roofs[r].points, r == face.boundary);
    for (const Wall& wall : scape.walls)
      offer(wall.primitive, wall.points, false);
  }
}

} // namespace

Model
raiseBuilding(const Town& town,
              const Roofscape& scape,
              double simplicity,
              const Progress& poll)
{
  const PlanLines lines = findPlanLines(scape, simplicity);
  const Arrangement plan = cutPlan(scape, lines, poll);
  // A pinch that no move removes, or planes that meet within rounding, are rare.
  // Another price gives another roofing.
  std::optional<Model> model;
  for (const double factor : {1.0, 0.5, 3.0, 10.0})
    if (!model)
      model =
          finish(town, scape, plan, roofPlan(scape, plan, factor * simplicity, poll));
  if (!model) {
    Roofscape simple = scape;
    model = makeBlock(town, simple, lines);
  }
  if (!model)
    throw Failure("they are not above the ground");

  findRegions(*model, town, scape);
  for (Eigen::Vector3d& vertex : model->vertices)
    vertex = scape.origin + scape.unit * vertex;
  for (Boundary& boundary : model->boundaries)
    boundary.frame.centre = scape.origin + scape.unit * boundary.frame.centre;
  return std::move(*model);
}

} // namespace vsa_pcl::building
