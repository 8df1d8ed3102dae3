// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/geometry/triangulation.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/measures.h>
#include <vsa_pcl/meshing/meshing.h>
#include <vsa_pcl/meshing/paper/paper_mesh.h>
#include <vsa_pcl/meshing/shapes.h>
#include <vsa_pcl/meshing/solid/verdict.h>
#include <vsa_pcl/meshing/surface/surface.h>

namespace vsa_pcl {
namespace {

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

/// By the result's method. If that is automatic, sets it and the reason.
Model
buildModel(Meshing& result, const Scene& scene, double simplicity)
{
  const Contacts contacts(scene);
  if (result.method == MeshMethod::solid)
    return requireSolid(scene, contacts, simplicity);
  if (result.method == MeshMethod::automatic) {
    Verdict verdict = findClosedObject(scene, contacts, simplicity);
    result.method = verdict.solid ? MeshMethod::solid : MeshMethod::surface;
    result.reason = verdict.reason;
    if (verdict.solid)
      return std::move(*verdict.solid);
  }
  return buildSurface(scene, contacts, simplicity);
}

/// Returns the mesh as triangles too.
Mesh
meshPlanes(Meshing& result,
           const CloudView& input,
           const Labels& labels,
           const MeshSettings& settings)
{
  const Scene scene = describeScene(
      input, labels, settings.tolerance, settings.viewpoint.cast<double>());
  Model model = buildModel(result, scene, settings.simplicity);
  require(!model.faces.empty(), "There is no face: no segment covers an area.");

  std::stable_sort(model.faces.begin(),
                   model.faces.end(),
                   [](const Face& a, const Face& b) { return a.region < b.region; });
  result.tolerance = scene.tolerance * scene.unit;
  result.shapes = findShapes(model, scene);
  result.mesh = toMesh(model.vertices, model.faces, false);
  Mesh triangles = toMesh(model.vertices, model.faces, true);
  for (Mesh* mesh : {&result.mesh, &triangles}) {
    removeUnusedVertices(*mesh);
    for (Eigen::Vector3d& vertex : mesh->vertices)
      vertex = scene.inCloud(vertex);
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
