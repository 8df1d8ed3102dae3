// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/plane_table.h>
#include <vsa_pcl/io/gis/write_city.h>
#include <vsa_pcl/io/write_cloud.h>
#include <vsa_pcl/io/write_mesh.h>
#include <vsa_pcl/meshing/shapes.h>

#include <python/bindings/common.h>

#include <sstream>

namespace vsa_pcl::python {
namespace {

using Names = std::vector<std::uint32_t>;

std::optional<std::string>
writeCloud(const std::filesystem::path& path,
           const io::Source& source,
           const py::handle& labels)
{
  const auto names = fromArray<Names>(labels);
  return runEngine(0, [&](Context&) {
    io::OutputFile file(path);
    std::optional<std::string> old_label = writeLabeledCloud(file, source.table, names);
    file.commit();
    return old_label;
  });
}

void
writeMesh(const std::filesystem::path& path, const py::handle& object)
{
  const io::Mesh mesh{fromPoints(object.attr("vertices"), {}),
                      object.attr("polygons").cast<std::vector<Indices>>(),
                      fromArray<Names>(object.attr("labels"))};
  for (const Indices& polygon : mesh.polygons)
    require(polygon.size() >= 3 && *std::max_element(polygon.begin(), polygon.end()) <
                                       mesh.vertices.size(),
            "A polygon has too few corners, or one that is no vertex.");
  const WithoutGil released;
  io::OutputFile file(path);
  io::writeMesh(file, mesh);
  file.commit();
}

void
writeCity(const std::filesystem::path& path,
          const py::list& objects,
          const io::CoordinateSystem& system)
{
  std::vector<Building> buildings;
  Names names;
  for (const py::handle object : objects) {
    Building& building = buildings.emplace_back();
    for (const auto& [kind, label, rings] :
         object.attr("_faces")
             .cast<std::vector<std::tuple<int, std::uint32_t, py::list>>>()) {
      building.faces.push_back({static_cast<FaceKind>(kind),
                                static_cast<Label>(names.size()),
                                fromRings(rings, system)});
      names.push_back(label);
    }
    building.size = object.attr("points").cast<Index>();
    building.ground = object.attr("ground").cast<double>() * system.zScale();
    building.height = object.attr("height").cast<double>();
    building.volume = object.attr("volume").cast<double>();
    building.rms_distance = object.attr("rms_distance").cast<double>();
  }
  io::OutputFile file(path);
  io::writeCity(file.stream(), buildings, names, system);
  file.commit();
}

/// The normal has z in the unit of x and y, and the points are the file's.
std::string
makePlaneRow(std::uint32_t label,
             std::uint64_t size,
             double mean_squared_error,
             const Eigen::Vector3d& centroid,
             const Eigen::Vector3d& normal,
             const py::list& outlines,
             const io::CoordinateSystem& system,
             const std::optional<Eigen::Vector3d>& up,
             const Segmentation* with_primitives,
             bool is_concave)
{
  std::optional<CurvedShape> primitive;
  if (with_primitives != nullptr) {
    primitive =
        with_primitives->regions.list.at(label - 1).curved.value_or(CurvedShape());
    if (primitive->isConcave() != is_concave)
      primitive->surface = primitive->surface.flipped();
  }
  const bool is_flat = normal.allFinite();
  RegionShape shape;
  shape.normal = normal;
  for (const py::handle rings : outlines) {
    Eigen::Vector3d area = Eigen::Vector3d::Zero();
    for (const Vertices& ring : shape.outlines.emplace_back(fromRings(rings, system)))
      area += areaVector(ring, allIndices(ring.size()));
    shape.area += is_flat ? area.dot(normal) : area.norm();
  }
  if (!is_flat)
    clearPlanarFigures(shape);
  else if (!shape.outlines.empty())
    addRectangleAndAngles(shape, up.value_or(Eigen::Vector3d::UnitZ()).normalized());
  std::ostringstream row;
  writePlaneRow(row,
                {label,
                 size,
                 mean_squared_error,
                 {centroid.x(), centroid.y(), centroid.z() * system.zScale()},
                 primitive},
                shape,
                system);
  return row.str();
}

} // namespace

void
bindWriters(py::module_& module)
{
  using namespace py::literals;
  module.def("write_cloud", &writeCloud);
  module.def("write_mesh", &writeMesh);
  module.def("write_city", &writeCity);
  module.def("plane_row",
             &makePlaneRow,
             "label"_a,
             "size"_a,
             "mean_squared_error"_a,
             "centroid"_a,
             "normal"_a,
             "outlines"_a,
             "system"_a,
             "up"_a,
             "with_primitives"_a = nullptr,
             "is_concave"_a = false);
  module.def(
      "plane_header",
      [](bool with_primitives) {
        std::ostringstream header;
        io::writePlaneHeader(header, with_primitives);
        return header.str();
      },
      "with_primitives"_a = false);
}

} // namespace vsa_pcl::python
