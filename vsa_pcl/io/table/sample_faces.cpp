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

/// Calls `visit(polygon, area vector)` for each face that is not degenerate.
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

struct SampledTriangle {
  std::array<Index, 3> indices;
  Eigen::Vector3f normal;
  double cumulative_area; ///< Up to and including this triangle
};

std::vector<SampledTriangle>
triangulateFaces(const Faces& faces, const Vertices& vertices, const std::string& name)
{
  std::vector<SampledTriangle> triangles;
  const auto add = [&](const Indices& triangle) {
    const Eigen::Vector3d area = areaVector(vertices, triangle);
    triangles.push_back(
        {{triangle[0], triangle[1], triangle[2]},
         area.normalized().cast<float>(),
         area.norm() + (triangles.empty() ? 0 : triangles.back().cumulative_area)});
  };
  forEachFace(
      faces, vertices, [&](const Indices& polygon, const Eigen::Vector3d& area) {
        if (polygon.size() > max_sampled_vertices)
          throw FileError(name + ": a face has more vertices than the limit of " +
                          std::to_string(max_sampled_vertices) + " for -sample");
        if (polygon.size() == 3)
          return add(polygon);
        for (const Indices& triangle : triangulate(vertices, polygon, area))
          add(triangle);
      });
  return triangles;
}

} // namespace

Table
sampleFaces(const Table& mesh, std::size_t count, const std::string& name)
{
  const Vertices vertices = verticesOf(mesh);
  const std::vector<SampledTriangle> triangles =
      triangulateFaces(mesh.faces, vertices, name);
  if (triangles.empty() || !std::isnormal(triangles.back().cumulative_area))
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

  // The C++ standard specifies this generator's output, but not that of
  // its distributions.
  std::mt19937 random;
  const auto share = [&] { return (random() + 0.5) / (std::mt19937::max() + 1.0); };
  auto triangle = triangles.begin();
  for (std::size_t row = 0; row < count; ++row) {
    // Systematic sampling gives each triangle a number of points proportional to
    // its area.
    const double area = (row + 0.5) / count * triangles.back().cumulative_area;
    while (triangle->cumulative_area < area)
      ++triangle;
    const double away = std::sqrt(share());
    const double across = share();
    const auto& [a, b, c] = triangle->indices;
    const Eigen::Vector3d point =
        vertices[a] +
        away * (vertices[b] - vertices[a] + across * (vertices[c] - vertices[b]));
    char* bytes = table.addRow();
    std::memcpy(bytes, point.data(), sizeof point);
    std::memcpy(bytes + sizeof point, triangle->normal.data(), sizeof triangle->normal);
  }
  return table;
}

bool
hasBareFaces(const Table& mesh)
{
  // At a vertex inside a planar area, the angle-weighted sum of the face normals has
  // length 2 pi. At a boundary vertex it has half of that, and on a crease of 36
  // degrees it has 95%.
  constexpr double min_planar_length = 0.95 * 2 * static_cast<double>(EIGEN_PI);
  constexpr double min_bare_share = 1.0 / 3;
  if (mesh.faces.ends.empty())
    return false;
  const Vertices vertices = verticesOf(mesh);
  Vertices normal_sums(vertices.size(), Eigen::Vector3d::Zero());
  forEachFace(
      mesh.faces, vertices, [&](const Indices& polygon, const Eigen::Vector3d& area) {
        const std::size_t size = polygon.size();
        const Eigen::Vector3d normal = area.normalized();
        for (std::size_t i = 0; i < size; ++i) {
          const Eigen::Vector3d on =
              vertices[polygon[(i + 1) % size]] - vertices[polygon[i]];
          const Eigen::Vector3d back =
              vertices[polygon[(i + size - 1) % size]] - vertices[polygon[i]];
          normal_sums[polygon[i]] +=
              std::atan2(on.cross(back).norm(), on.dot(back)) * normal;
        }
      });
  double all = 0;
  double bare = 0;
  forEachFace(
      mesh.faces, vertices, [&](const Indices& polygon, const Eigen::Vector3d& area) {
        all += area.norm();
        if (std::none_of(polygon.begin(), polygon.end(), [&](Index vertex) {
              return normal_sums[vertex].norm() > min_planar_length;
            }))
          bare += area.norm();
      });
  return bare > min_bare_share * all;
}

} // namespace vsa_pcl::io
