// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/plane_table.h>
#include <vsa_pcl/io/gis/write_city.h>
#include <vsa_pcl/io/write_meshing.h>
#include <vsa_pcl/segmentation/plane_groups.h>

#include <map>

namespace vsa_pcl::io {
namespace {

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
    writeCity(file.stream(), file.path(), meshing.buildings, style.names, style.system);
    return file.close();
  }
  Mesh mesh = labelPolygons(meshing.mesh, style);
  mesh.origin = style.origin;
  mesh.up = meshing.upright();
  mesh.lines = lineworkOf(meshing);
  for (const Building& building : meshing.buildings)
    mesh.parts.push_back({building.id, building.first_polygon});
  for (const Object& object : meshing.objects.list)
    mesh.parts.push_back(
        {"object_" + std::to_string(mesh.parts.size() + 1), object.first_polygon});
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
  const bool has_buildings = !meshing.buildings.empty();
  const Labels groups = findPlaneGroups(regions.list);
  const auto figuresOf = [&](Label r) {
    RegionFigures row{0, 0, 0, Eigen::Vector3d::Zero(), meshing.up, meshing.up};
    if (regions.sought_curves)
      row.primitive.emplace();
    if (has_buildings)
      row.building.emplace();
    if (r == unassigned)
      return row;
    const Region& region = regions.list[r];
    row.label = style.names[r];
    row.size = region.size;
    row.mean_squared_error = region.mean_squared_error;
    row.centroid = region.centroid;
    row.normal = meshing.shapes[r].outlines.empty() ? region.normalOrNaN()
                                                    : meshing.shapes[r].normal;
    row.plane_group = groups[r] == unassigned ? 0 : style.names[groups[r]];
    if (region.curved)
      row.primitive = orientAsMeshed(region, meshing.planes[r]);
    return row;
  };

  writePlaneHeader(file.stream(), has_buildings, regions.sought_curves);
  std::map<Label, std::array<std::string, 2>> owners;
  for (const Building& building : meshing.buildings) {
    if (meshing.has_footprints)
      writeBuildingRows(file.stream(), building, figuresOf, style.system);
    for (const Building::Face& face : building.faces)
      owners.insert({face.region, {building.id, nameOf(face.kind)}});
  }
  for (Label r = 0; r < static_cast<Label>(regions.list.size()); ++r) {
    RegionFigures row = figuresOf(r);
    const auto owner = owners.find(r);
    if (owner != owners.end())
      row.building = owner->second;
    if (row.size > 0 && !(meshing.has_footprints && owner != owners.end()))
      writePlaneRow(file.stream(), row, meshing.shapes[r], style.system);
  }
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
    for (Building::Face& face : building.faces) {
      std::for_each(face.rings.begin(), face.rings.end(), move);
      face.centroid += offset;
    }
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
