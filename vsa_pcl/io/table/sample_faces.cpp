// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangulation.h>
#include <vsa_pcl/io/stream/file_error.h>
#include <vsa_pcl/io/stream/limits.h>
#include <vsa_pcl/io/table/geometry.h>
#include <vsa_pcl/io/table/sample_faces.h>
#include <vsa_pcl/io/table/vertex_fields.h>

#include <random>

namespace vsa_pcl::io {
namespace {

Vertices
verticesOf(const Table& mesh)
{
  const Geometry geometry(mesh);
  Vertices vertices(mesh.size());
  for (std::size_t row = 0; row < mesh.size(); ++row)
    vertices[row] = geometry.point(row);
  return vertices;
}

/// Calls `visit(polygon, its area vector)` for each that has an area.
template <typename Visit>
void
forEachFace(const Faces& faces, const Vertices& vertices, const Visit& visit)
{
  Indices polygon;
  faces.forEachPolygon([&](const std::uint32_t* first, const std::uint32_t* last) {
    polygon.assign(first, last);
    if (const Eigen::Vector3d area = areaVector(vertices, polygon);
        std::isnormal(area.norm()))
      visit(polygon, area);
  });
}

struct Tile {
  std::array<Index, 3> corners;
  Eigen::Vector3f normal;
  double area_so_far; ///< With its own
};

std::vector<Tile>
cutIntoTiles(const Faces& faces, const Vertices& vertices, const std::string& name)
{
  std::vector<Tile> facets;
  const auto add = [&](const Indices& triangle) {
    const Eigen::Vector3d area = areaVector(vertices, triangle);
    facets.push_back({{triangle[0], triangle[1], triangle[2]},
                      area.normalized().cast<float>(),
                      area.norm() + (facets.empty() ? 0 : facets.back().area_so_far)});
  };
  forEachFace(
      faces, vertices, [&](const Indices& polygon, const Eigen::Vector3d& area) {
        if (polygon.size() > max_sampled_corners)
          throw FileError(name + ": a face has more corners than the limit of " +
                          std::to_string(max_sampled_corners) + " for -sample");
        if (polygon.size() == 3)
          return add(polygon);
        for (const Indices& triangle : triangulate(vertices, polygon, area))
          add(triangle);
      });
  return facets;
}

} // namespace

Table
sampleFaces(const Table& mesh, std::size_t count, const std::string& name)
{
  const Vertices vertices = verticesOf(mesh);
  const std::vector<Tile> facets = cutIntoTiles(mesh.faces, vertices, name);
  if (facets.empty() || !std::isnormal(facets.back().area_so_far))
    throw FileError(name +
                    ": -sample needs a mesh, but this has no faces with an area");

  Table table = vertexTable(Scalar::Double);
  for (const char* field : {"nx", "ny", "nz"})
    table.addField(field, Scalar::Float);
  table.untyped = false;
  table.width = count;
  table.viewpoint = mesh.viewpoint;
  table.system = mesh.system;
  table.warnings = mesh.warnings;
  table.data.reserve(count * table.row_bytes);

  // The standard fixes this generator's numbers, but not those of its distributions.
  std::mt19937 random;
  const auto share = [&] { return (random() + 0.5) / (std::mt19937::max() + 1.0); };
  auto facet = facets.begin();
  for (std::size_t row = 0; row < count; ++row) {
    // Even steps through the area give each facet its due.
    const double area = (row + 0.5) / count * facets.back().area_so_far;
    while (facet->area_so_far < area)
      ++facet;
    const double away = std::sqrt(share());
    const double across = share();
    const auto& [a, b, c] = facet->corners;
    const Eigen::Vector3d point =
        vertices[a] +
        away * (vertices[b] - vertices[a] + across * (vertices[c] - vertices[b]));
    char* bytes = table.addRow();
    std::memcpy(bytes, point.data(), sizeof point);
    std::memcpy(bytes + sizeof point, facet->normal.data(), sizeof facet->normal);
  }
  return table;
}

bool
hasBareFaces(const Table& mesh)
{
  // Around a vertex amid a plane, the faces' normals times their angles add up to a
  // full turn. A border leaves half of it, and a crease of 36 degrees this much.
  constexpr double amid = 0.95 * 2 * M_PI;
  constexpr double much = 1.0 / 3;
  if (mesh.faces.ends.empty())
    return false;
  const Vertices vertices = verticesOf(mesh);
  Vertices turns(vertices.size(), Eigen::Vector3d::Zero());
  forEachFace(
      mesh.faces, vertices, [&](const Indices& polygon, const Eigen::Vector3d& area) {
        const std::size_t size = polygon.size();
        const Eigen::Vector3d normal = area.normalized();
        for (std::size_t i = 0; i < size; ++i) {
          const Eigen::Vector3d on =
              vertices[polygon[(i + 1) % size]] - vertices[polygon[i]];
          const Eigen::Vector3d back =
              vertices[polygon[(i + size - 1) % size]] - vertices[polygon[i]];
          turns[polygon[i]] += std::atan2(on.cross(back).norm(), on.dot(back)) * normal;
        }
      });
  double all = 0;
  double bare = 0;
  forEachFace(
      mesh.faces, vertices, [&](const Indices& polygon, const Eigen::Vector3d& area) {
        all += area.norm();
        if (std::none_of(polygon.begin(), polygon.end(), [&](Index vertex) {
              return turns[vertex].norm() > amid;
            }))
          bare += area.norm();
      });
  return bare > much * all;
}

} // namespace vsa_pcl::io
