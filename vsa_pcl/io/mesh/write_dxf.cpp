// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/mesh/output_mesh.h>
#include <vsa_pcl/io/stream/words.h>

#include <ostream>

// DXF is a list of pairs of lines: a group code, and then its value.

namespace vsa_pcl::io {
namespace {

struct Layer {
  const char* name;
  int colour; ///< In AutoCAD's index
};

constexpr Layer faces_layer{"FACES", 8};
constexpr Layer outlines_layer{"OUTLINES", 5};
constexpr Layer edges_layer{"EDGES", 1};
constexpr Layer supports_layer{"SUPPORTS", 3};

void
writeLayers(std::ostream& stream)
{
  stream << "0\nSECTION\n2\nTABLES\n"
            "0\nTABLE\n2\nLTYPE\n70\n1\n"
            "0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid "
            "line\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n"
            "0\nTABLE\n2\nLAYER\n70\n4\n";
  for (const Layer& layer : {faces_layer, outlines_layer, edges_layer, supports_layer})
    stream << "0\nLAYER\n2\n"
           << layer.name << "\n70\n0\n62\n"
           << layer.colour << "\n6\nCONTINUOUS\n";
  stream << "0\nENDTAB\n0\nENDSEC\n";
}

void
writeEntity(std::ostream& stream,
            const char* type,
            const Layer& layer,
            const Vertices& points)
{
  stream << "0\n" << type << "\n8\n" << layer.name << '\n';
  for (std::size_t n = 0; n < points.size(); ++n)
    for (int axis = 0; axis < 3; ++axis)
      stream << 1 + axis << n << '\n' << toText(points[n][axis]) << '\n';
}

void
writeRing(std::ostream& stream, const Layer& layer, const Vertices& ring)
{
  writeEntity(stream, "POLYLINE", layer, {Eigen::Vector3d::Zero()});
  stream << "66\n1\n70\n9\n"; // Vertices follow; it is closed, and in 3D
  for (const Eigen::Vector3d& vertex : ring) {
    writeEntity(stream, "VERTEX", layer, {vertex});
    stream << "70\n32\n"; // It is in 3D
  }
  writeEntity(stream, "SEQEND", layer, {});
}

} // namespace

void
writeDxf(std::ostream& stream, const Mesh& mesh)
{
  stream << originLine("999\n", mesh.origin)
         << "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n";
  writeLayers(stream);
  stream << "0\nSECTION\n2\nENTITIES\n";
  const Vertices& at = mesh.vertices;
  for (const Indices& t : mesh.polygons)
    writeEntity(
        stream, "3DFACE", faces_layer, {at[t[0]], at[t[1]], at[t[2]], at[t[2]]});
  for (const Vertices& ring : mesh.lines.outlines)
    writeRing(stream, outlines_layer, ring);
  for (const Vertices& ends : mesh.lines.edges)
    writeEntity(stream, "LINE", edges_layer, ends);
  for (const Vertices& ring : mesh.lines.supports)
    writeRing(stream, supports_layer, ring);
  stream << "0\nENDSEC\n0\nEOF\n";
}

} // namespace vsa_pcl::io
