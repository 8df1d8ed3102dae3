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
             const Segmentation* segmentation,
             bool with_primitives,
             bool is_concave,
             std::uint32_t plane_group)
{
  const Eigen::Vector3d vertical = up.value_or(Eigen::Vector3d::UnitZ()).normalized();
  const Region* region =
      segmentation == nullptr ? nullptr : &segmentation->regions.list.at(label - 1);
  std::optional<CurvedShape> primitive;
  if (region != nullptr && with_primitives) {
    primitive = region->curved.value_or(CurvedShape());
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
    addRectangleAndAngles(shape, vertical);
  std::ostringstream row;
  writePlaneRow(row,
                {label,
                 size,
                 mean_squared_error,
                 {centroid.x(), centroid.y(), centroid.z() * system.zScale()},
                 region != nullptr && outlines.empty() ? region->normalOrNaN() : normal,
                 vertical,
                 plane_group,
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
             "segmentation"_a = nullptr,
             "with_primitives"_a = false,
             "is_concave"_a = false,
             "plane_group"_a = 0);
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
