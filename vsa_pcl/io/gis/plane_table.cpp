// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/csv.h>
#include <vsa_pcl/io/gis/plane_table.h>
#include <vsa_pcl/io/gis/shape_figures.h>
#include <vsa_pcl/io/stream/words.h>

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
writePlaneHeader(std::ostream& stream, bool with_primitives)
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
  if (region.primitive)
    addFigures(cells, *region.primitive, system);
  writeCsvRow(stream, cells);
}

} // namespace vsa_pcl::io
