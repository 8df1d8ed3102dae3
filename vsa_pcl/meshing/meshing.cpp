// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/geometry/triangulation.h>
#include <vsa_pcl/meshing/building/assembly.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/measures.h>
#include <vsa_pcl/meshing/meshing.h>
#include <vsa_pcl/meshing/objects/objects.h>
#include <vsa_pcl/meshing/omissions.h>
#include <vsa_pcl/meshing/paper/paper_mesh.h>
#include <vsa_pcl/meshing/renumbering.h>
#include <vsa_pcl/meshing/shapes.h>
#include <vsa_pcl/meshing/solid/acceptance.h>
#include <vsa_pcl/meshing/surface/surface.h>

namespace vsa_pcl {
namespace {

/// By the result's method. If that is automatic, sets it and the reason.
Model
buildModel(Meshing& result,
           const Scene& scene,
           double simplicity,
           const Progress& progress)
{
  const Contacts contacts(scene);
  if (result.method == MeshMethod::solid)
    return requireSolid(scene, contacts, simplicity, progress);
  if (result.method == MeshMethod::surface)
    return buildSurface(scene, contacts, simplicity, progress);

  SolidDecision decision =
      findClosedObject(scene, contacts, simplicity, progress.part(0, 0.6));
  result.method = decision.solid ? MeshMethod::solid : MeshMethod::surface;
  result.reason = decision.reason;
  return decision.solid
             ? std::move(*decision.solid)
             : buildSurface(scene, contacts, simplicity, progress.part(0.6, 1));
}

/// Returns the mesh as triangles too.
Mesh
meshPlanes(Meshing& result,
           const Scan& scan,
           const Regions& regions,
           const MeshSettings& settings,
           const Progress& progress)
{
  const Scene scene =
      describeScene(scan, regions, settings.tolerance, progress.part(0, 0.5));
  result.method = settings.method;
  Model model = buildModel(result, scene, settings.simplicity, progress.part(0.5, 1));
  require(!model.faces.empty(), "There is no face: no segment covers an area.");

  std::stable_sort(model.faces.begin(),
                   model.faces.end(),
                   [](const Face& a, const Face& b) { return a.region < b.region; });
  result.tolerance = scene.tolerance * scene.unit;
  result.shapes = findShapes(model, scene, regions.list.size());
  result.omissions = findOmissions(model, result.method, scene, regions);
  // Both meshes are numbered in one pass, so that they keep the same vertices.
  result.mesh = toMesh(model.vertices, model.faces, false);
  Mesh triangles = toMesh(model.vertices, model.faces, true);
  std::vector<Indices>& polygons = result.mesh.polygons;
  const std::size_t count = polygons.size();
  polygons.insert(polygons.end(), triangles.polygons.begin(), triangles.polygons.end());
  removeUnusedVertices(result.mesh);
  triangles.polygons.assign(polygons.begin() + count, polygons.end());
  polygons.resize(count);
  for (Eigen::Vector3d& vertex : result.mesh.vertices)
    vertex = scene.inCloud(vertex);
  triangles.vertices = result.mesh.vertices;
  return triangles;
}

/// Returns the mesh as triangles too.
Mesh
meshAsPaper(Meshing& result,
            const Scan& scan,
            const Regions& regions,
            const MeshSettings& settings,
            const Progress& progress)
{
  result.method = settings.method;
  if (settings.method == MeshMethod::automatic) {
    result.method = MeshMethod::optimization;
    result.reason = "a normal weight is given";
  }
  result.mesh = buildPaperMesh(scan, regions, settings, progress);
  result.omissions = findOmissions(result.mesh, regions);
  return triangulate(result.mesh);
}

/// The regions' planes, each facing the way that its polygons do.
std::vector<Plane>
planesIn(const Meshing& meshing, const Regions& regions)
{
  const Mesh& mesh = meshing.mesh;
  std::vector<double> areas(regions.list.size());
  for (std::size_t p = 0; p < mesh.polygons.size(); ++p)
    if (const Label label = mesh.regions[p]; label != unassigned) {
      const Region& region = regions.list[label];
      if (region.curved && meshing.method == MeshMethod::building)
        continue; // A building has only some planes of it
      const Indices& polygon = mesh.polygons[p];
      areas[label] +=
          areaVector(mesh.vertices, polygon)
              .dot(region.curved
                       ? region.curved->surface.normalAt(mesh.vertices[polygon[0]])
                       : region.plane.normal);
    }
  std::vector<Plane> planes;
  for (std::size_t region = 0; region < areas.size(); ++region)
    planes.emplace_back(regions.list[region].plane).normal *=
        areas[region] < 0 ? -1 : 1;
  return planes;
}

Meshing
meshLargestFirst(const Scan& scan,
                 const Regions& regions,
                 const MeshSettings& settings,
                 const Progress& progress)
{
  Meshing result;
  const auto method = settings.isPapers()                       ? meshAsPaper
                      : settings.method == MeshMethod::building ? meshBuildings
                      : settings.method == MeshMethod::objects  ? meshObjects
                                                                : meshPlanes;
  result.triangles = method(result, scan, regions, settings, progress);
  result.up = scan.up;
  result.planes = planesIn(result, regions);
  for (std::size_t label = 0; label < result.shapes.size(); ++label)
    if (regions.list[label].curved)
      clearPlanarFigures(result.shapes[label]);
  result.measures = measure(result, scan, regions);
  if (settings.as_triangles)
    result.mesh = result.triangles;
  return result;
}

} // namespace

Meshing
buildMesh(const Scan& scan,
          const Regions& regions,
          const MeshSettings& settings,
          const Progress& progress)
{
  progress(0);
  const Indices order = orderBySize(regions);
  const bool is_in_order = std::is_sorted(order.begin(), order.end());
  const Progress part = progress.part(0, 0.95);
  Meshing result =
      is_in_order ? meshLargestFirst(scan, regions, settings, part)
                  : meshLargestFirst(scan, renumber(regions, order), settings, part);
  if (!is_in_order)
    restoreLabels(result, order);
  result.edges = findFaceEdges(result.mesh);
  progress(1);
  return result;
}

} // namespace vsa_pcl
