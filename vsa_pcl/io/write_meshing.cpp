// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/plane_table.h>
#include <vsa_pcl/io/gis/write_city.h>
#include <vsa_pcl/io/write_meshing.h>
#include <vsa_pcl/segmentation/plane_groups.h>

namespace vsa_pcl::io {
namespace {

template <typename Solid>
void
addParts(Mesh& mesh, const std::string& noun, const std::vector<Solid>& solids)
{
  for (std::size_t n = 0; n < solids.size(); ++n)
    mesh.parts.push_back({noun + "_" + std::to_string(n + 1), solids[n].first_polygon});
}

Linework
lineworkOf(const Meshing& meshing)
{
  Linework lines;
  for (const RegionShape& shape : meshing.shapes)
    for (const std::vector<Vertices>& rings : shape.outlines)
      lines.outlines.insert(lines.outlines.end(), rings.begin(), rings.end());
  for (const FaceEdge& edge : meshing.edges)
    lines.edges.push_back({edge.ends[0], edge.ends[1]});
  for (const Support& support : meshing.objects.supports)
    lines.supports.push_back(support.hull);
  return lines;
}

} // namespace

Mesh
labelPolygons(const vsa_pcl::Mesh& mesh, const OutputStyle& style)
{
  Mesh result{mesh.vertices, mesh.polygons, {}};
  for (const Label region : mesh.regions) {
    result.labels.push_back(region == unassigned ? 0 : style.names[region]);
    result.colours.push_back(style.colours[region + 1]);
  }
  return result;
}

void
writeMeshing(OutputFile& file, const Meshing& meshing, const OutputStyle& style)
{
  if (isCityOutput(file.path())) {
    if (meshing.buildings.empty())
      throw FileError(file.path().string() +
                      ": CityJSON holds buildings, but the mesh is of another method");
    writeCity(file.stream(), meshing.buildings, style.names, style.system);
    return file.close();
  }
  Mesh mesh = labelPolygons(meshing.mesh, style);
  mesh.origin = style.origin;
  mesh.up = meshing.upright();
  mesh.lines = lineworkOf(meshing);
  addParts(mesh, "building", meshing.buildings);
  addParts(mesh, "object", meshing.objects.list);
  if (needsTriangles(file.path()))
    replacePolygons(mesh, labelPolygons(meshing.triangles, style));

  const auto toFile = [&](Vertices& points) {
    for (Eigen::Vector3d& point : points)
      point =
          style.system.toFile(point) - style.origin.value_or(Eigen::Vector3d::Zero());
  };
  toFile(mesh.vertices);
  for (auto* lines : {&mesh.lines.outlines, &mesh.lines.edges, &mesh.lines.supports})
    std::for_each(lines->begin(), lines->end(), toFile);
  writeMesh(file, mesh);
}

void
writePlaneTable(OutputFile& file,
                const Meshing& meshing,
                const Regions& regions,
                const OutputStyle& style)
{
  if (meshing.shapes.empty())
    throw FileError(file.path().string() +
                    ": the paper's methods give no table of planes");
  writePlaneHeader(file.stream(), regions.sought_curves);
  const Labels groups = findPlaneGroups(regions.list);
  for (std::size_t r = 0; r < regions.list.size(); ++r)
    if (const Region& region = regions.list[r]; region.size > 0)
      writePlaneRow(
          file.stream(),
          {style.names[r],
           region.size,
           region.mean_squared_error,
           region.centroid,
           meshing.shapes[r].outlines.empty() ? region.normalOrNaN()
                                              : meshing.shapes[r].normal,
           meshing.up,
           groups[r] == unassigned ? 0 : style.names[groups[r]],
           regions.sought_curves
               ? std::optional(
                     orientAsMeshed(region, meshing.planes[r]).value_or(CurvedShape()))
               : std::nullopt},
          meshing.shapes[r],
          style.system);
  file.close();
}

void
translate(Meshing& meshing, const Eigen::Vector3d& offset)
{
  const auto move = [&](auto& points) {
    for (Eigen::Vector3d& point : points)
      point += offset;
  };
  move(meshing.mesh.vertices);
  move(meshing.triangles.vertices);
  for (Plane& plane : meshing.planes)
    plane.centre += offset;
  for (RegionShape& shape : meshing.shapes) {
    for (std::vector<Vertices>& rings : shape.outlines)
      std::for_each(rings.begin(), rings.end(), move);
    move(shape.rectangle);
    shape.centroid += offset;
  }
  for (Building& building : meshing.buildings) {
    for (Building::Face& face : building.faces)
      std::for_each(face.rings.begin(), face.rings.end(), move);
    building.ground += offset.z();
  }
  for (FailedBuilding& failed : meshing.failed_buildings)
    failed.place += offset;
  for (FaceEdge& edge : meshing.edges)
    move(edge.ends);
  for (Object& object : meshing.objects.list)
    object.box.centre += offset;
  for (Support& support : meshing.objects.supports) {
    support.plane.centre += offset;
    move(support.hull);
  }
}

} // namespace vsa_pcl::io
