// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/mesh/output_mesh.h>
#include <vsa_pcl/io/stream/output_file.h>
#include <vsa_pcl/io/stream/words.h>

#include <Eigen/Geometry>

namespace vsa_pcl::io {
namespace {

/// Whether rounding to floats moves no vertex by more than a hundred-thousandth of the
/// mesh's size.
bool
fitsInFloats(const Vertices& vertices)
{
  constexpr double precision = 1e-5;
  Eigen::AlignedBox3d box;
  double rounding = 0;
  for (const Eigen::Vector3d& vertex : vertices) {
    box.extend(vertex);
    rounding =
        std::max(rounding, std::numeric_limits<float>::epsilon() * vertex.norm());
  }
  return vertices.empty() || rounding <= precision * box.diagonal().norm();
}

void
writeTextStl(std::ostream& stream, const Mesh& mesh)
{
  stream << (mesh.origin ? originLine("solid vsa_pcl ", mesh.origin)
                         : "solid vsa_pcl\n");
  for (const Indices& triangle : mesh.polygons) {
    stream << "facet normal "
           << toText(areaVector(mesh.vertices, triangle).normalized())
           << "\nouter loop\n";
    for (const Index vertex : triangle)
      stream << "vertex " << toText(mesh.vertices[vertex]) << '\n';
    stream << "endloop\nendfacet\n";
  }
  stream << "endsolid vsa_pcl\n";
}

} // namespace

void
writeStl(std::ostream& stream, const Mesh& mesh)
{
  constexpr std::size_t title_size = 80;
  std::string header = "vsa_pcl mesh" + originLine(", ", mesh.origin);
  if (!fitsInFloats(mesh.vertices) || header.size() > title_size)
    return writeTextStl(stream, mesh);
  header.resize(title_size, ' ');
  stream << header;
  writeBinary(stream, static_cast<std::uint32_t>(mesh.polygons.size()));
  const auto writeFloats = [&](const Eigen::Vector3d& vector) {
    for (const double value : {vector.x(), vector.y(), vector.z()})
      writeBinary(stream, static_cast<float>(value));
  };
  for (const Indices& triangle : mesh.polygons) {
    writeFloats(areaVector(mesh.vertices, triangle).normalized());
    for (const Index vertex : triangle)
      writeFloats(mesh.vertices[vertex]);
    writeBinary(stream, std::uint16_t{0});
  }
}

} // namespace vsa_pcl::io
