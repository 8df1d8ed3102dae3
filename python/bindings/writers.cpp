// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/plane_table.h>
#include <vsa_pcl/io/write_cloud.h>
#include <vsa_pcl/io/write_meshing.h>
#include <vsa_pcl/meshing/shapes.h>

#include <python/bindings/common.h>

#include <sstream>

namespace vsa_pcl::python {
namespace {

using Names = std::vector<std::uint32_t>;

/// Returns a sentence for each field that had to make way.
std::vector<std::string>
writeCloud(const std::filesystem::path& path,
           const io::Source& source,
           const py::handle& labels,
           const py::handle& objects,
           const py::handle& distances)
{
  io::AddedFields added{io::labelField(fromArray<Names>(labels))};
  if (!objects.is_none())
    added.push_back(io::objectField(fromArray<Names>(objects)));
  if (!distances.is_none())
    added.push_back(io::distanceField(fromArray<std::vector<float>>(distances)));
  return runEngine(0, [&](Context&) {
    io::OutputFile file(path);
    std::vector<std::string> sentences;
    for (const io::RenamedField& field : writeLabeledCloud(file, source.table, added))
      sentences.push_back(field.toText());
    file.commit();
    return sentences;
  });
}

/// The package has no PCL, and so not its palette. Each label's hue is the golden angle
/// beyond the one before, and 0 is grey.
std::uint32_t
colourOf(std::uint32_t label)
{
  constexpr double golden_turn = 0.381966;
  std::uint32_t colour = 0;
  for (const double phase : {0.0, 1.0 / 3, 2.0 / 3})
    colour = colour << 8U |
             static_cast<std::uint32_t>(
                 label == 0
                     ? 128
                     : 140 + 110 * std::cos(full_turn * (label * golden_turn - phase)));
  return colour;
}

io::Mesh
takePolygons(const py::handle& polygons, const py::handle& labels)
{
  io::Mesh mesh{{}, polygons.cast<std::vector<Indices>>(), fromArray<Names>(labels)};
  std::transform(mesh.labels.begin(),
                 mesh.labels.end(),
                 std::back_inserter(mesh.colours),
                 colourOf);
  return mesh;
}

/// `drawing` has the names and first polygons of the mesh's parts, and its linework.
void
writeMesh(const std::filesystem::path& path,
          const py::handle& object,
          const py::dict& drawing)
{
  io::Mesh mesh = takePolygons(object.attr("polygons"), object.attr("labels"));
  mesh.vertices = fromPoints(object.attr("vertices"), {});
  mesh.up = object.attr("up").cast<Eigen::Vector3d>();
  for (const auto& [name, first] :
       drawing["parts"].cast<std::vector<std::pair<std::string, std::size_t>>>()) {
    require(first < mesh.polygons.size() &&
                (mesh.parts.empty() || first > mesh.parts.back().first_polygon),
            "A building or an object has no polygon.");
    mesh.parts.push_back({name, first});
  }
  const auto takeLines = [&](const char* name) {
    std::vector<Vertices> lines;
    for (const py::handle line : drawing[name])
      lines.push_back(fromPoints(line, {}));
    return lines;
  };
  mesh.lines = {takeLines("outlines"), takeLines("edges"), takeLines("supports")};
  if (io::needsTriangles(path)) {
    replacePolygons(mesh,
                    takePolygons(object.attr("triangles").attr("tolist")(),
                                 object.attr("triangle_labels")));
    require(mesh.parts.empty() ||
                mesh.parts.back().first_polygon < mesh.polygons.size(),
            "The triangles are not those of the polygons.");
  }
  for (const Indices& polygon : mesh.polygons)
    require(polygon.size() >= 3 && *std::max_element(polygon.begin(), polygon.end()) <
                                       mesh.vertices.size(),
            "A polygon has too few corners, or one that is no vertex.");
  const WithoutGil released;
  io::OutputFile file(path);
  io::writeMesh(file, mesh);
  file.commit();
}

/// The faces are the file's, and the normal has z in the unit of x and y.
RegionShape
takeShape(const py::handle& faces,
          const Eigen::Vector3d& normal,
          const Eigen::Vector3d& up,
          const io::CoordinateSystem& system)
{
  std::vector<std::vector<Vertices>> outlines;
  for (const py::handle rings : faces)
    outlines.push_back(fromRings(rings, system));
  return shapeOfFaces(std::move(outlines), normal, up);
}

void
writeTable(const std::filesystem::path& path, const py::handle& object)
{
  const py::object found = object.attr("regions");
  const auto system = object.attr("_system").cast<io::CoordinateSystem>();
  Regions regions{
      {}, found.attr("_engine").cast<const Segmentation&>().regions.list, {}};
  regions.sought_curves = found.attr("_sought_curves").cast<bool>();
  Meshing meshing;
  meshing.up = found.attr("_up")
                   .cast<std::optional<Eigen::Vector3d>>()
                   .value_or(meshing.up)
                   .normalized();
  meshing.buildings = fromBuildings(object.attr("buildings"), system);
  meshing.has_footprints = object.attr("_has_footprints").cast<bool>();
  for (const py::handle shape : object.attr("shapes"))
    meshing.shapes.push_back(takeShape(shape.attr("outlines"),
                                       shape.attr("normal").cast<Eigen::Vector3d>(),
                                       meshing.up,
                                       system));
  require(meshing.shapes.size() == regions.list.size() &&
              nameRegions(meshing.buildings).size() <= regions.list.size(),
          "The mesh is not that of its regions.");
  const py::list primitives = object.attr("primitives");
  for (std::size_t r = 0; r < regions.list.size(); ++r) {
    const Region& region = regions.list[r];
    meshing.planes.push_back(region.plane);
    if (region.curved &&
        region.curved->isConcave() != primitives[r].attr("concave").cast<bool>())
      meshing.planes.back().normal *= -1;
  }
  io::OutputStyle style{Names(regions.list.size()), {}, system};
  std::iota(style.names.begin(), style.names.end(), 1);
  const WithoutGil released;
  io::OutputFile file(path);
  writePlaneTable(file, meshing, regions, style);
  file.commit();
}

/// For a region of many tiles. Its centroid is the file's.
std::string
makePlaneRow(std::uint32_t label,
             std::uint64_t size,
             double mean_squared_error,
             const Eigen::Vector3d& centroid,
             const Eigen::Vector3d& normal,
             const py::list& outlines,
             const io::CoordinateSystem& system)
{
  const Eigen::Vector3d up = Eigen::Vector3d::UnitZ();
  std::ostringstream row;
  writePlaneRow(row,
                {label,
                 size,
                 mean_squared_error,
                 {centroid.x(), centroid.y(), centroid.z() * system.zScale()},
                 normal,
                 up},
                takeShape(outlines, normal, up, system),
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
  module.def("write_table", &writeTable);
  module.def("plane_row", &makePlaneRow);
  module.def(
      "plane_header",
      [](bool with_buildings) {
        std::ostringstream header;
        io::writePlaneHeader(header, with_buildings, false);
        return header.str();
      },
      "with_buildings"_a = false);
}

} // namespace vsa_pcl::python
