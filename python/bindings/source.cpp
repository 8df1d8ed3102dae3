// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/las_file.h>
#include <vsa_pcl/io/las/laz.h>
#include <vsa_pcl/io/las/write_las.h>
#include <vsa_pcl/io/table/epsg.h>
#include <vsa_pcl/io/table/geometry.h>
#include <vsa_pcl/io/table/vertex_fields.h>

#include <python/bindings/common.h>

namespace vsa_pcl::python {
namespace {

using io::Source;
using io::Table;
using Words = std::vector<std::string>;

io::SourceOptions
chooseClasses(const Words& classes)
{
  const std::optional<ClassChoice> choice = io::parseClasses(classes);
  require(choice.has_value(),
          "classes takes numbers from 0 to 255, 'withheld' or 'all'.");
  return {{}, *choice};
}

Source
readFile(const std::filesystem::path& path, const py::dict& given)
{
  io::SourceOptions options = chooseClasses(given["classes"].cast<Words>());
  io::ReadOptions& reading = options.reading;
  reading.columns = given["columns"].cast<Words>();
  reading.samples = given["sample"].cast<std::size_t>();
  const std::optional<io::CoordinateSystem> units =
      io::parseUnits(given["units"].cast<Words>());
  require(units.has_value(), std::string("units takes ") + io::units_advice + ".");
  reading.units = *units;
  const auto crs = io::parseCrs(given["crs"].cast<std::string>());
  require(crs.has_value(), std::string("crs takes ") + io::crs_advice + ".");
  reading.crs = *crs;
  if (const auto c = given["camera"].cast<std::optional<std::array<double, 5>>>())
    reading.camera = {(*c)[0], (*c)[1], (*c)[2], (*c)[3], (*c)[4]};
  if (const auto part =
          given["part"].cast<std::optional<std::pair<std::size_t, std::size_t>>>())
    std::tie(reading.first_point, reading.most_points) = *part;
  return runEngine(0, [&](Context&) { return io::loadSource(path, options); });
}

/// Of shape (n, 3) or (height, width, 3), and of floats or doubles.
Source
takeArrays(const py::array& points, const std::optional<Array<float>>& normals)
{
  const bool is_float = points.itemsize() == sizeof(float);
  const py::array rows =
      is_float ? py::array(Array<float>(points)) : py::array(Array<double>(points));
  require((rows.ndim() == 2 || rows.ndim() == 3) && rows.shape(rows.ndim() - 1) == 3 &&
              (!normals || normals->size() == rows.size()),
          "The points or the normals have a wrong shape.");
  Table table = io::vertexTable(is_float ? io::Scalar::Float : io::Scalar::Double);
  table.untyped = false;
  table.height = rows.ndim() == 3 ? rows.shape(0) : 1;
  table.width = rows.shape(rows.ndim() - 2);
  const std::size_t point_bytes = table.row_bytes;
  if (normals)
    for (const char* name : {"nx", "ny", "nz"})
      table.addField(name, io::Scalar::Float);
  const auto* from = static_cast<const char*>(rows.data());
  const WithoutGil released;
  table.data.resize(table.size() * table.row_bytes);
  for (std::size_t row = 0; row < table.size(); ++row) {
    char* to = &table.data[row * table.row_bytes];
    std::memcpy(to, from + row * point_bytes, point_bytes);
    if (normals)
      std::memcpy(
          to + point_bytes, normals->data() + 3 * row, table.row_bytes - point_bytes);
  }
  return io::makeSource(std::move(table), "points", {});
}

/// The classes are those of the ASPRS.
Source
takeClassified(const py::array& points,
               const py::handle& classes,
               const io::CoordinateSystem& system)
{
  Source source = takeArrays(points, std::nullopt);
  Classification classification{
      fromArray<std::vector<std::uint16_t>>(classes), {}, true};
  require(classification.codes.size() == source.table.size(),
          "Each point needs a class.");
  source.classification = std::make_shared<Classification>(std::move(classification));
  source.table.system = system;
  return source;
}

template <typename Get>
Array<double>
gatherRows(const Source& source, const Get& get)
{
  Array<double> array({source.table.size(), std::size_t{3}});
  double* data = array.mutable_data();
  for (std::size_t row = 0; row < source.table.size(); ++row)
    Eigen::Vector3d::Map(data + 3 * row) = get(row).template cast<double>();
  return array;
}

/// Calls `visit(row, point)` with each point as the engine uses it: with z in the unit
/// of x and y, and NaN if its class is left out.
template <typename Visit>
void
forEachUsedPoint(const Source& source, bool for_buildings, const Visit& visit)
{
  ScanView view = source.view();
  view.for_buildings = for_buildings;
  const std::vector<bool> excluded = view.excludedRows();
  const Eigen::Vector3d none =
      Eigen::Vector3d::Constant(std::numeric_limits<double>::quiet_NaN());
  for (std::size_t row = 0; row < view.size(); ++row)
    visit(row, !excluded.empty() && excluded[row] ? none : view.scaledPoint(row));
}

Array<double>
usedPointsOf(const Source& source)
{
  Array<double> array({source.table.size(), std::size_t{3}});
  double* data = array.mutable_data();
  forEachUsedPoint(source, false, [&](std::size_t row, const Eigen::Vector3d& point) {
    Eigen::Vector3d::Map(data + 3 * row) = point;
  });
  return array;
}

/// Tells whether two sources give the engine the same points: their count, and a hash.
/// Pickled regions hold it, so it must not change.
std::pair<std::size_t, std::uint64_t>
fingerprintOf(const Source& source, bool for_buildings)
{
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
  std::uint64_t hash = 0;
  forEachUsedPoint(
      source, for_buildings, [&](std::size_t /*row*/, const Eigen::Vector3d& point) {
        std::array<std::uint64_t, 3> words{};
        if (point.allFinite())
          std::memcpy(words.data(), point.data(), sizeof words);
        for (const std::uint64_t word : words)
          hash = (hash ^ hash >> 32U ^ word) * golden;
      });
  return {source.table.size(), hash};
}

/// Views, which keep the source alive.
py::dict
fieldsOf(const py::object& self)
{
  const Table& table = self.cast<const Source&>().table;
  py::dict fields;
  for (const io::Field& field : table.fields) {
    const py::dtype type =
        withType(field.type, [](auto zero) { return py::dtype::of<decltype(zero)>(); });
    fields[toText(field.name)] = py::array(type,
                                           {table.size(), field.count},
                                           {table.row_bytes, sizeOf(field.type)},
                                           table.data.data() + field.offset,
                                           self);
  }
  return fields;
}

py::tuple
saveSystem(const io::CoordinateSystem& system)
{
  const auto name = [](const std::optional<io::Unit>& unit) {
    return unit ? std::optional(unit->name()) : std::nullopt;
  };
  return py::make_tuple(name(system.horizontal),
                        name(system.vertical),
                        system.horizontal_code,
                        system.vertical_code,
                        system.compound_code);
}

io::CoordinateSystem
loadSystem(const py::tuple& state)
{
  const auto unit = [&](int axis) {
    return state[axis].is_none() ? std::nullopt
                                 : io::unitNamed(state[axis].cast<std::string>());
  };
  return {unit(0),
          unit(1),
          state[2].cast<unsigned>(),
          state[3].cast<unsigned>(),
          state[4].cast<unsigned>()};
}

py::tuple
saveLas(const io::las::File& file)
{
  py::list records;
  for (const auto& [start, bytes] : file.records)
    records.append(py::make_tuple(start, bytes));
  return py::make_tuple(
      py::bytes(file.head),
      py::bytes(file.tail),
      file.points,
      file.stored_bytes,
      file.records_end,
      records,
      std::vector<py::bytes>(file.descriptors.begin(), file.descriptors.end()));
}

std::shared_ptr<const io::las::File>
loadLas(const py::tuple& state)
{
  io::las::File file{state[0].cast<std::string>(),
                     state[1].cast<std::string>(),
                     state[2].cast<std::size_t>(),
                     state[3].cast<std::size_t>(),
                     state[4].cast<std::size_t>(),
                     {},
                     state[6].cast<Words>()};
  for (const auto& [start, bytes] :
       state[5].cast<std::vector<std::pair<std::size_t, std::size_t>>>())
    file.records.push_back({start, bytes});
  return std::make_shared<io::las::File>(std::move(file));
}

py::dict
saveSource(const Source& source)
{
  const Table& table = source.table;
  py::list fields;
  for (const io::Field& field : table.fields)
    fields.append(py::make_tuple(py::bytes(field.name),
                                 static_cast<int>(field.type),
                                 field.count,
                                 field.offset));
  py::list stations;
  for (const auto& [first_row, position] : table.stations)
    stations.append(py::make_tuple(first_row, position));
  const ClassChoice& choice = source.options.classes;
  using namespace py::literals;
  return py::dict(
      "path"_a = source.path,
      "fields"_a = fields,
      "data"_a = py::bytes(table.data.data(), table.data.size()),
      "sizes"_a =
          py::make_tuple(table.row_bytes, table.width, table.height, table.untyped),
      "viewpoint"_a = table.viewpoint,
      "stations"_a = stations,
      "system"_a = table.system,
      // A file may give a unit a slightly different length than its name has.
      "unit_lengths"_a = std::pair(table.system.horizontal.value_or(io::metre).metres,
                                   table.system.vertical.value_or(io::metre).metres),
      "normals"_a = table.normals_from_faces,
      "las"_a = table.las ? py::object(saveLas(*table.las)) : py::none(),
      "classes"_a = py::make_tuple(choice.classes, choice.withheld, choice.all));
}

Source
restoreSource(const py::dict& state)
{
  Table table;
  for (const auto& [name, type, count, offset] :
       state["fields"]
           .cast<std::vector<std::tuple<std::string, int, std::size_t, std::size_t>>>())
    table.fields.push_back({name, static_cast<io::Scalar>(type), count, offset});
  const auto data = state["data"].cast<std::string>();
  table.data.assign(data.begin(), data.end());
  std::tie(table.row_bytes, table.width, table.height, table.untyped) =
      state["sizes"].cast<std::tuple<std::size_t, std::size_t, std::size_t, bool>>();
  table.viewpoint = state["viewpoint"].cast<io::Viewpoint>();
  for (const auto& [first_row, position] :
       state["stations"].cast<std::vector<std::pair<std::size_t, Eigen::Vector3d>>>())
    table.stations.push_back({first_row, position});
  table.system = state["system"].cast<io::CoordinateSystem>();
  if (state.contains("unit_lengths") && table.system.isMixed())
    std::tie(table.system.horizontal->metres, table.system.vertical->metres) =
        state["unit_lengths"].cast<std::pair<double, double>>();
  table.normals_from_faces = state["normals"].cast<std::vector<Eigen::Vector3f>>();
  if (!state["las"].is_none())
    table.las = loadLas(state["las"]);
  io::SourceOptions options;
  const auto [classes, withheld, all] =
      state["classes"].cast<std::tuple<std::set<double>, bool, bool>>();
  options.classes = {{classes.begin(), classes.end()}, withheld, all};
  options.reading.crs = table.system; // It was checked when the file was read
  return io::makeSource(
      std::move(table), state["path"].cast<std::filesystem::path>(), options);
}

py::dict
describeLas(const Source& source)
{
  require(source.table.las != nullptr, "The cloud is not from a LAS file.");
  const io::las::File& file = *source.table.las;
  const auto [head, tail] = wrapLabelled(file, source.path.string());
  using namespace py::literals;
  return py::dict("points"_a = file.points,
                  "start"_a = file.head.size(),
                  "point_bytes"_a = file.pointBytes(),
                  "head"_a = py::bytes(head),
                  "tail"_a = py::bytes(tail));
}

} // namespace

void
bindSource(py::module_& module)
{
  py::class_<io::CoordinateSystem>(module, "System")
      .def(py::init(&loadSystem))
      .def_property_readonly("state", &saveSystem)
      .def_property_readonly("z_scale", &io::CoordinateSystem::zScale)
      .def(py::pickle(&saveSystem, &loadSystem));

  py::class_<Source>(module, "Source")
      .def(py::init(&takeArrays))
      .def_property_readonly(
          "grid",
          [](const Source& s) { return std::pair(s.table.height, s.table.width); })
      .def_property_readonly("system", [](const Source& s) { return s.table.system; })
      .def_property_readonly("sensor",
                             [](const Source& s) { return s.table.viewpoint; })
      .def_property_readonly("warnings",
                             [](const Source& s) {
                               py::list texts;
                               for (const std::string& warning : s.table.warnings)
                                 texts.append(toText(warning));
                               return texts;
                             })
      .def("points",
           [](const Source& s) {
             return gatherRows(s, [geometry = io::Geometry(s.table)](std::size_t row) {
               return geometry.point(row);
             });
           })
      .def("used_points", &usedPointsOf)
      .def("fingerprint", &fingerprintOf)
      .def("normals",
           [](const Source& s) -> py::object {
             if (!s.has_normals)
               return py::none();
             return gatherRows(s, [geometry = io::Geometry(s.table)](std::size_t row) {
               return geometry.normal(row);
             });
           })
      .def("fields", &fieldsOf)
      .def("las", &describeLas)
      .def(py::pickle(&saveSource, &restoreSource));

  module.def("read", &readFile);
  module.def("classified_source", &takeClassified);
  module.attr("has_laszip") = io::las::canCompress();
}

} // namespace vsa_pcl::python
