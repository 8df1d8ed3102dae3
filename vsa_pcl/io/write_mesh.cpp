// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangulation.h>
#include <vsa_pcl/io/ply/ply_header.h>
#include <vsa_pcl/io/write_mesh.h>

#include <algorithm>

namespace vsa_pcl::io {
namespace {

using Polygon = Indices;

void
writeVertexLines(std::ostream& stream, const Mesh& mesh, const char* prefix)
{
  for (const Eigen::Vector3d& vertex : mesh.vertices)
    stream << prefix << toText(vertex) << '\n';
}

void
writeCountedPolygonLines(std::ostream& stream, const Mesh& mesh)
{
  for (const Polygon& polygon : mesh.polygons) {
    stream << polygon.size();
    for (const std::uint32_t corner : polygon)
      stream << ' ' << corner;
    stream << '\n';
  }
}

void
writePly(std::ostream& stream, const Mesh& mesh)
{
  // Some readers take only a byte for a polygon's size, so use more only where needed.
  const bool sizes_are_bytes =
      std::all_of(mesh.polygons.begin(),
                  mesh.polygons.end(),
                  [](const Polygon& polygon) { return polygon.size() <= UINT8_MAX; });
  const Scalar size_type = sizes_are_bytes ? Scalar::UInt8 : Scalar::UInt32;
  PlyElement vertices{"vertex", mesh.vertices.size(), {}};
  for (const char* axis : {"x", "y", "z"})
    vertices.properties.push_back({axis, Scalar::Double, {}});
  PlyElement faces{"face", mesh.polygons.size(), {}};
  faces.properties.push_back({"vertex_indices", Scalar::Int32, size_type});
  faces.properties.push_back({"label", Scalar::UInt32, {}});
  stream << toText(
      PlyHeader{PlyEncoding::LittleEndian, {vertices, faces}, 0, 0, mesh.origin});

  for (const Eigen::Vector3d& vertex : mesh.vertices)
    for (const double coordinate : {vertex.x(), vertex.y(), vertex.z()})
      writeBinary(stream, coordinate);
  for (std::size_t i = 0; i < mesh.polygons.size(); ++i) {
    const Polygon& polygon = mesh.polygons[i];
    withType(size_type, [&](auto zero) {
      writeBinary(stream, static_cast<decltype(zero)>(polygon.size()));
    });
    for (const std::uint32_t corner : polygon)
      writeBinary(stream, corner);
    writeBinary(stream, mesh.labels[i]);
  }
}

/// A name in OBJ is one word, and some characters start a comment or join lines.
std::string
objName(std::string name)
{
  std::replace_if(
      name.begin(),
      name.end(),
      [](unsigned char c) { return c <= ' ' || c == '#' || c == '\\'; },
      '_');
  return name;
}

void
writeObj(std::ostream& stream, const Mesh& mesh)
{
  stream << originLine("# ", mesh.origin);
  writeVertexLines(stream, mesh, "v ");
  auto part = mesh.parts.begin();
  for (std::size_t i = 0; i < mesh.polygons.size(); ++i) {
    const bool starts_part = part != mesh.parts.end() && part->first_polygon == i;
    if (starts_part)
      stream << "o " << objName((part++)->name) << '\n';
    if (i == 0 || starts_part || mesh.labels[i] != mesh.labels[i - 1])
      stream << "g region_" << mesh.labels[i] << '\n';
    stream << 'f';
    for (const std::uint32_t corner : mesh.polygons[i])
      stream << ' ' << corner + 1;
    stream << '\n';
  }
}

/// OFF has no place for a label: readers take a number after a face for its colour.
void
writeOff(std::ostream& stream, const Mesh& mesh)
{
  stream << "OFF\n" << mesh.vertices.size() << ' ' << mesh.polygons.size() << " 0\n";
  writeVertexLines(stream, mesh, "");
  writeCountedPolygonLines(stream, mesh);
  stream << originLine("# ", mesh.origin); // Some readers take no comment at the top
}

void
writeVtk(std::ostream& stream, const Mesh& whole)
{
  const Mesh mesh = cutConcavePolygons(whole);
  stream << "# vtk DataFile Version 3.0\n"
         << (mesh.origin ? originLine("vsa_pcl mesh, ", mesh.origin) : "vsa_pcl mesh\n")
         << "ASCII\nDATASET POLYDATA\n"
         << "POINTS " << mesh.vertices.size() << " double\n";
  writeVertexLines(stream, mesh, "");
  std::size_t numbers = 0;
  for (const Polygon& polygon : mesh.polygons)
    numbers += 1 + polygon.size();
  stream << "POLYGONS " << mesh.polygons.size() << ' ' << numbers << '\n';
  writeCountedPolygonLines(stream, mesh);
  stream << "CELL_DATA " << mesh.polygons.size() << '\n';
  // A viewer colours by the scalars. VTK reads only the first, but every field.
  if (!mesh.colours.empty())
    stream << "COLOR_SCALARS colour 3\n";
  for (const std::uint32_t colour : mesh.colours)
    stream << (colour >> 16U) / 255.0 << ' ' << (colour >> 8U & 0xFFU) / 255.0 << ' '
           << (colour & 0xFFU) / 255.0 << '\n';
  stream << "FIELD FieldData 1\nlabel 1 " << mesh.labels.size() << " unsigned_int\n";
  for (const std::uint32_t label : mesh.labels)
    stream << label << '\n';
}

struct MeshFormat {
  std::string_view extension;
  void (*write)(std::ostream&, const Mesh&);
  bool needs_triangles = false;
};

MeshFormat
meshFormatOf(const std::filesystem::path& path)
{
  constexpr MeshFormat all[] = {{".ply", writePly},
                                {".obj", writeObj},
                                {".off", writeOff},
                                {".vtk", writeVtk},
                                {".stl", writeStl, true},
                                {".glb", writeGlb, true},
                                {".dxf", writeDxf, true}};
  for (const MeshFormat& format : all)
    if (format.extension == extensionOf(path))
      return format;
  return {"", nullptr};
}

} // namespace

Mesh
cutConcavePolygons(const Mesh& mesh)
{
  Mesh cut{mesh.vertices, {}, {}, {}, mesh.origin};
  for (std::size_t i = 0; i < mesh.polygons.size(); ++i) {
    const Polygon& polygon = mesh.polygons[i];
    if (isConvex(mesh.vertices, polygon))
      cut.polygons.push_back(polygon);
    else
      for (const Polygon& triangle :
           triangulate(mesh.vertices, polygon, areaVector(mesh.vertices, polygon)))
        cut.polygons.push_back(triangle);
    cut.labels.resize(cut.polygons.size(), mesh.labels[i]);
    if (!mesh.colours.empty())
      cut.colours.resize(cut.polygons.size(), mesh.colours[i]);
  }
  return cut;
}

bool
isMeshOutput(const std::filesystem::path& path)
{
  return meshFormatOf(path).write != nullptr;
}

bool
needsTriangles(const std::filesystem::path& path)
{
  return meshFormatOf(path).needs_triangles;
}

void
replacePolygons(Mesh& mesh, Mesh triangles)
{
  std::size_t polygon = 0;
  std::size_t count = 0;
  for (MeshPart& part : mesh.parts) {
    for (; polygon < part.first_polygon; ++polygon)
      count += mesh.polygons[polygon].size() - 2;
    part.first_polygon = count;
  }
  mesh.polygons = std::move(triangles.polygons);
  mesh.labels = std::move(triangles.labels);
  mesh.colours = std::move(triangles.colours);
}

void
writeMesh(OutputFile& file, const Mesh& mesh)
{
  const MeshFormat format = meshFormatOf(file.path());
  if (!format.write)
    throw FileError(file.path().string() + ": a mesh is written as " + mesh_extensions);
  if (format.needs_triangles &&
      std::any_of(mesh.polygons.begin(),
                  mesh.polygons.end(),
                  [](const Polygon& polygon) { return polygon.size() != 3; }))
    throw std::invalid_argument("This format needs a mesh of triangles");
  if (mesh.labels.size() != mesh.polygons.size())
    throw std::invalid_argument("A mesh needs one label per polygon");
  format.write(file.stream(), mesh);
  file.close();
}

} // namespace vsa_pcl::io
