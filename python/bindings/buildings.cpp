// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/plane_table.h>
#include <vsa_pcl/io/gis/read_footprints.h>
#include <vsa_pcl/io/gis/write_city.h>
#include <vsa_pcl/io/stream/output_file.h>

#include <python/bindings/common.h>

#include <sstream>

// Footprints and buildings as Python holds them.

namespace vsa_pcl::python {
namespace {

using namespace py::literals;

/// A footprint is a tuple of its id, its polygons and its attributes as JSON.
py::tuple
toTuples(const io::Cadastre& cadastre)
{
  py::list footprints;
  for (const auto& [id, polygons, attributes] : cadastre.footprints) {
    py::list own;
    for (const Rings& rings : polygons) {
      py::list arrays;
      for (const Points2& ring : rings) {
        Array<double> array({ring.size(), std::size_t{2}});
        for (std::size_t v = 0; v < ring.size(); ++v)
          Eigen::Vector2d::Map(array.mutable_data(v)) = ring[v];
        arrays.append(array);
      }
      own.append(arrays);
    }
    footprints.append(py::make_tuple(toText(id), own, toText(attributes)));
  }
  py::list warnings;
  for (const std::string& warning : cadastre.warnings)
    warnings.append(toText(warning));
  return py::make_tuple(footprints, warnings);
}

/// Returns the lines of a CityJSON Sequence and the rows of the table of planes.
py::tuple
describeBuildings(const py::list& objects,
                  const Eigen::Vector3d& origin,
                  double steps,
                  const io::CoordinateSystem& system)
{
  const std::vector<Building> buildings = fromBuildings(objects, system);
  std::ostringstream features;
  writeCityFeatures(
      features, {origin, steps}, buildings, nameRegions(buildings), system);
  std::ostringstream rows;
  const auto figuresOf = [](Label region) {
    return io::RegionFigures{static_cast<std::uint32_t>(region + 1),
                             0,
                             0,
                             Eigen::Vector3d::Zero(),
                             Eigen::Vector3d::UnitZ(),
                             Eigen::Vector3d::UnitZ()};
  };
  for (const Building& building : buildings)
    writeBuildingRows(rows, building, figuresOf, system);
  return py::make_tuple(py::bytes(features.str()), py::bytes(rows.str()));
}

} // namespace

std::shared_ptr<const Footprints>
fromFootprints(const py::handle& tuples)
{
  if (tuples.is_none())
    return nullptr;
  const auto footprints = std::make_shared<Footprints>();
  for (const py::handle tuple : tuples) {
    const auto [id, polygons, attributes] =
        tuple.cast<std::tuple<std::string, py::list, std::string>>();
    footprints->push_back({id, {}, attributes});
    for (const py::handle polygon : polygons) {
      Rings& rings = footprints->back().polygons.emplace_back();
      for (const py::handle ring : polygon) {
        const auto numbers = fromArray<std::vector<double>>(ring);
        rings.emplace_back();
        for (std::size_t n = 0; n + 1 < numbers.size(); n += 2)
          rings.back().emplace_back(numbers[n], numbers[n + 1]);
      }
    }
  }
  return footprints;
}

py::list
toList(const std::vector<Building>& buildings, const io::CoordinateSystem& system)
{
  py::list list;
  for (const Building& building : buildings) {
    py::list faces;
    py::list sums;
    for (const Building::Face& face : building.faces) {
      faces.append(py::make_tuple(
          static_cast<int>(face.kind), face.region + 1, toRings(face.rings, system)));
      sums.append(py::make_tuple(
          face.size, Eigen::Vector3d(face.centroid), face.mean_squared_error));
    }
    list.append(py::dict("first_polygon"_a = building.first_polygon,
                         "polygon_count"_a = building.polygon_count,
                         "points"_a = building.size,
                         "ground"_a = building.ground / system.zScale(),
                         "ground_guessed"_a = building.is_ground_guessed,
                         "height"_a = building.height,
                         "volume"_a = building.volume,
                         "rms_distance"_a = building.rms_distance,
                         "id"_a = building.id,
                         "attributes"_a = building.attributes,
                         "model"_a = building.model(),
                         "coverage"_a = building.coverage,
                         "doubt"_a = building.doubt,
                         "_faces"_a = faces,
                         "_face_sums"_a = sums));
  }
  return list;
}

std::vector<Building>
fromBuildings(const py::handle& objects, const io::CoordinateSystem& system)
{
  using Sums = std::tuple<Index, Eigen::Vector3d, double>;
  std::vector<Building> buildings;
  for (const py::handle object : objects) {
    Building& building = buildings.emplace_back();
    const auto sums = object.attr("_face_sums").cast<std::vector<Sums>>();
    for (const auto& [kind, label, rings] :
         object.attr("_faces").cast<std::vector<std::tuple<int, Label, py::list>>>()) {
      const std::size_t number = building.faces.size();
      building.faces.push_back(
          {static_cast<FaceKind>(kind), label - 1, fromRings(rings, system)});
      if (Building::Face& face = building.faces.back(); number < sums.size())
        std::tie(face.size, face.centroid, face.mean_squared_error) = sums[number];
    }
    building.size = object.attr("points").cast<Index>();
    building.ground = object.attr("ground").cast<double>() * system.zScale();
    building.height = object.attr("height").cast<double>();
    building.volume = object.attr("volume").cast<double>();
    building.rms_distance = object.attr("rms_distance").cast<double>();
    building.id = object.attr("id").cast<std::string>();
    building.attributes = py::module_::import("json")
                              .attr("dumps")(object.attr("attributes"))
                              .cast<std::string>();
    building.is_fallback = object.attr("model").cast<std::string>() == "fallback";
    building.coverage = object.attr("coverage").cast<double>();
  }
  return buildings;
}

std::vector<std::uint32_t>
nameRegions(const std::vector<Building>& buildings)
{
  std::vector<std::uint32_t> names;
  for (const Building& building : buildings)
    for (const Building::Face& face : building.faces)
      while (static_cast<Label>(names.size()) <= face.region)
        names.push_back(names.size() + 1);
  return names;
}

void
bindBuildings(py::module_& module)
{
  module.def("read_footprints",
             [](const std::filesystem::path& path,
                const std::string& id_field,
                const io::CoordinateSystem& system) {
               return toTuples(runEngine(0, [&](Context&) {
                 return io::readFootprints(path, {id_field, system});
               }));
             });
  module.def(
      "parse_footprints",
      [](const std::string& text,
         const std::string& id_field,
         const io::CoordinateSystem& system) {
        return toTuples(io::parseFootprints(text, "footprints", {id_field, system}));
      });
  module.def("write_city",
             [](const std::filesystem::path& path,
                const py::list& objects,
                const io::CoordinateSystem& system) {
               const std::vector<Building> buildings = fromBuildings(objects, system);
               io::OutputFile file(path);
               io::writeCity(
                   file.stream(), path, buildings, nameRegions(buildings), system);
               file.commit();
             });
  module.def("city_header",
             [](const Eigen::Vector3d& origin,
                double steps,
                const io::CoordinateSystem& system) {
               std::ostringstream header;
               io::writeCityHeader(header, {origin, steps}, system);
               return py::bytes(header.str());
             });
  module.def("describe_buildings", &describeBuildings);
}

} // namespace vsa_pcl::python
