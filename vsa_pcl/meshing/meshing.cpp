// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/meshing.h>
#include <vsa_pcl/meshing/paper/paper_mesh.h>
#include <vsa_pcl/meshing/solid/match.h>
#include <vsa_pcl/meshing/solid/solid.h>
#include <vsa_pcl/meshing/surface/surface.h>
#include <vsa_pcl/meshing/triangulation.h>
#include <vsa_pcl/require.h>

namespace vsa_pcl {
namespace {

/// A closed object has at most this share of its regions' borders free, and its solid
/// and its regions match to at least this share.
constexpr double most_free_border = 0.05;
constexpr double closed_match = 0.95;
/// Below these shares of Match, the cloud encloses nothing.
constexpr double least_explained = 0.5;
constexpr double least_seen = 0.3;

void
validate(const MeshSettings& settings)
{
  validate(settings.neighbourhood);
  require(settings.method >= MeshMethod::automatic &&
              settings.method <= MeshMethod::surface,
          "The method is none of MeshMethod.");
  require(settings.tolerance >= 0 && std::isfinite(settings.tolerance),
          "The distance threshold is negative or not finite.");
  require(settings.simplicity >= MeshSettings::least_simplicity &&
              settings.simplicity <= MeshSettings::most_simplicity,
          "The simplicity is not from 0.01 to 100.");
  require(settings.normal_weight >= 0 && std::isfinite(settings.normal_weight),
          "The normal weight is negative or not finite.");
  require(settings.viewpoint.allFinite(), "The viewpoint is not finite.");
}

std::string
percent(double share)
{
  return std::to_string(std::lround(100 * share)) + "%";
}

Model
requireSolid(const Survey& survey, const Contacts& contacts, double simplicity)
{
  const FreeBorder border = findFreeBorder(survey, contacts);
  Model solid = buildSolid(survey, contacts, border, simplicity);
  const Match match = findMatch(solid, survey, contacts);
  require(
      match.explained >= least_explained && match.seen >= least_seen,
      "The segments enclose no solid: " + percent(border.share) +
          " of their borders are free, and the best solid passes through " +
          percent(match.explained) + " of their area" +
          (match.explained < least_explained
               ? ""
               : ", with only " + percent(match.seen) + " of its own near a point") +
          ". The surface method meshes open scans.");
  return solid;
}

/// Sets the method and the reason. Returns the solid, if that is the choice.
Model
choose(Meshing& result,
       const Survey& survey,
       const Contacts& contacts,
       double simplicity)
{
  result.method = MeshMethod::surface;
  if (const double free = findFreeBorder(survey, contacts).share;
      free > most_free_border) {
    result.reason =
        "the scan is open: " + percent(free) + " of the regions' borders are free";
    return {};
  }
  Model solid = buildSolid(survey, contacts, {}, simplicity);
  const auto [explained, seen] = findMatch(solid, survey, contacts);
  const double match = std::min(explained, seen);
  if (match < closed_match ||
      std::any_of(solid.faces.begin(), solid.faces.end(), [](const Face& face) {
        return face.region == unassigned;
      })) {
    result.reason = "the scan is no closed object: a solid would match " +
                    percent(match) + " of it";
    return {};
  }
  result.method = MeshMethod::solid;
  result.reason =
      "the scan is a closed object: the solid matches " + percent(match) + " of it";
  return solid;
}

/// Returns the mesh as triangles too.
Mesh
meshPlanes(Meshing& result,
           const CloudView& input,
           const Labels& labels,
           const MeshSettings& settings)
{
  const Survey survey =
      takeSurvey(input, labels, settings.tolerance, settings.viewpoint.cast<double>());
  const Contacts contacts(survey);
  Model model;
  if (settings.method == MeshMethod::automatic)
    model = choose(result, survey, contacts, settings.simplicity);
  else if (settings.method == MeshMethod::solid)
    model = requireSolid(survey, contacts, settings.simplicity);
  if (result.method == MeshMethod::surface)
    model = buildSurface(survey, contacts, settings.simplicity);
  require(!model.faces.empty(), "There is no face: no segment covers an area.");

  std::stable_sort(model.faces.begin(),
                   model.faces.end(),
                   [](const Face& a, const Face& b) { return a.region < b.region; });
  result.tolerance = survey.tolerance * survey.unit;
  result.shapes = findShapes(model, survey);
  result.mesh = toMesh(model.vertices, model.faces, false);
  Mesh triangles = toMesh(model.vertices, model.faces, true);
  for (Mesh* mesh : {&result.mesh, &triangles}) {
    removeUnusedVertices(*mesh);
    for (Eigen::Vector3d& vertex : mesh->vertices)
      vertex = survey.inCloud(vertex);
  }
  return triangles;
}

} // namespace

Meshing
buildMesh(const CloudView& input,
          const Labels& labels,
          const MeshSettings& settings,
          Search& search)
{
  validate(settings);
  Meshing result;
  result.method = settings.method;
  if (settings.method == MeshMethod::automatic && settings.normal_weight > 0) {
    result.method = MeshMethod::optimization;
    result.reason = "a normal weight is given";
  }

  Mesh triangles;
  if (result.method == MeshMethod::intersection ||
      result.method == MeshMethod::optimization) {
    result.mesh = buildPaperMesh(input, labels, settings, search);
    triangles = triangulate(result.mesh);
  }
  else
    triangles = meshPlanes(result, input, labels, settings);
  result.measures = measure(triangles, input.points);
  if (settings.as_triangles)
    result.mesh = std::move(triangles);
  return result;
}

} // namespace vsa_pcl
