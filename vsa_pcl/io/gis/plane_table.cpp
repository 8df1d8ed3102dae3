// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/csv.h>
#include <vsa_pcl/io/gis/plane_table.h>
#include <vsa_pcl/io/gis/shape_figures.h>
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/meshing/shapes.h>

namespace vsa_pcl::io {
namespace {

std::string
ringText(const CoordinateSystem& system, const Vertices& ring)
{
  std::string text = "(";
  for (const Eigen::Vector3d& corner : ring)
    text += toText(system.toFile(corner)) + ",";
  return text + toText(system.toFile(ring.front())) + ")";
}

/// Every row has the same type, since many GIS layers hold only one.
std::string
wellKnownText(const CoordinateSystem& system,
              const std::vector<std::vector<Vertices>>& outlines)
{
  std::string text;
  for (const std::vector<Vertices>& rings : outlines) {
    text += text.empty() ? "((" : ",(";
    for (std::size_t ring = 0; ring < rings.size(); ++ring)
      text += (ring == 0 ? "" : ",") + ringText(system, rings[ring]);
    text += ")";
  }
  return "MULTIPOLYGON Z " + (text.empty() ? "EMPTY" : text + ")");
}

void
addFigures(std::vector<std::string>& cells,
           const CurvedShape& shape,
           const CoordinateSystem& system)
{
  cells.emplace_back(nameOf(shape.kind()));
  for (const Figure& figure : listFigures(shape, system)) {
    const auto add = [&](double number) {
      cells.push_back(figure.applies ? csvNumber(number) : "");
    };
    if (const auto* vector = std::get_if<Eigen::Vector3d>(&figure.value))
      std::for_each(vector->data(), vector->data() + 3, add);
    else if (const auto* number = std::get_if<double>(&figure.value))
      add(*number);
    else
      add(std::get<bool>(figure.value) ? 1 : 0);
  }
}

} // namespace

void
writePlaneHeader(std::ostream& stream, bool with_buildings, bool with_primitives)
{
  std::vector<std::string> names{"label",
                                 "points",
                                 "rms_distance",
                                 "centroid_x",
                                 "centroid_y",
                                 "centroid_z",
                                 "area",
                                 "normal_x",
                                 "normal_y",
                                 "normal_z",
                                 "slope",
                                 "azimuth",
                                 "length",
                                 "width",
                                 "WKT",
                                 "dip_direction",
                                 "plane_group"};
  if (with_buildings)
    names.insert(names.end(), {"building", "face_kind"});
  if (with_primitives) {
    names.emplace_back("kind");
    for (const Figure& figure : listFigures({}, {}))
      if (std::holds_alternative<Eigen::Vector3d>(figure.value))
        for (const char* suffix : {"_x", "_y", "_z"})
          names.push_back(std::string(figure.name) + suffix);
      else
        names.emplace_back(figure.name);
  }
  writeCsvRow(stream, names);
}

void
writePlaneRow(std::ostream& stream,
              const RegionFigures& region,
              const RegionShape& shape,
              const CoordinateSystem& system)
{
  const auto [centroid, normal] = system.toFile(Plane{region.centroid, region.normal});
  const Attitude attitude = attitudeOf(region.normal, region.up);
  std::vector<std::string> cells{std::to_string(region.label),
                                 std::to_string(region.size)};
  for (const double number : {std::sqrt(region.mean_squared_error),
                              centroid.x(),
                              centroid.y(),
                              centroid.z(),
                              shape.area,
                              normal.x(),
                              normal.y(),
                              normal.z(),
                              attitude.slope,
                              attitude.azimuth})
    cells.push_back(csvNumber(number));
  for (const double number : {(shape.rectangle[1] - shape.rectangle[0]).norm(),
                              (shape.rectangle[2] - shape.rectangle[1]).norm()})
    cells.push_back(shape.outlines.empty() ? "" : csvNumber(number));
  cells.push_back(csvText(wellKnownText(system, shape.outlines)));
  cells.push_back(csvNumber(attitude.dip_direction));
  cells.push_back(region.plane_group > 0 ? std::to_string(region.plane_group) : "");
  if (region.building)
    for (const std::string& text : *region.building)
      cells.push_back(text.empty() ? "" : csvText(text));
  if (region.primitive)
    addFigures(cells, *region.primitive, system);
  writeCsvRow(stream, cells);
}

void
writeBuildingRows(std::ostream& stream,
                  const Building& building,
                  const std::function<RegionFigures(Label)>& figures_of,
                  const CoordinateSystem& system)
{
  const auto areaOfFace = [](const Building::Face& face) {
    return areaVector(face.rings[0], allIndices(face.rings[0].size()));
  };
  std::vector<Building::Face> faces = building.faces;
  std::stable_sort(faces.begin(), faces.end(), [&](const auto& a, const auto& b) {
    return std::pair(a.region, areaOfFace(b).norm()) <
           std::pair(b.region, areaOfFace(a).norm());
  });
  for (auto face = faces.begin(); face != faces.end();) {
    const auto first = face;
    RegionFigures row = figures_of(first->region);
    row.normal = areaOfFace(*first).normalized();
    row.building = {building.id, nameOf(first->kind)};
    row.size = 0;
    Eigen::Vector4d sums = Eigen::Vector4d::Zero();
    std::vector<std::vector<Vertices>> outlines;
    // The faces of a curved region, or of none, lie in several planes.
    constexpr double same_cosine = 1 - 1e-9;
    do {
      outlines.push_back(face->rings);
      row.size += face->size;
      sums +=
          face->size *
          (Eigen::Vector4d() << face->centroid, face->mean_squared_error).finished();
      ++face;
    } while (face != faces.end() && face->region == first->region &&
             face->region != unassigned &&
             areaOfFace(*face).normalized().dot(row.normal) > same_cosine);
    row.centroid = sums.head<3>() / row.size;
    row.mean_squared_error = sums.w() / row.size;
    if (first->region != unassigned || first->kind == FaceKind::roof)
      writePlaneRow(
          stream, row, shapeOfFaces(std::move(outlines), row.normal, row.up), system);
  }
}

} // namespace vsa_pcl::io
