// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>

// A mesh as it is written, and the writers that have a file of their own.

namespace vsa_pcl::io {

/// A building or an object. Its polygons run up to those of the next.
struct MeshPart {
  std::string name; ///< Any text
  std::size_t first_polygon = 0;
};

/// The lines that a drawing has beside its faces.
struct Linework {
  std::vector<Vertices> outlines; ///< Closed rings, those of holes too
  std::vector<Vertices> edges;    ///< Two ends each
  std::vector<Vertices> supports; ///< Closed rings
};

struct Mesh {
  Vertices vertices;
  std::vector<Indices> polygons;
  std::vector<std::uint32_t> labels;          ///< One per polygon; 0 for none
  std::vector<std::uint32_t> colours = {};    ///< One per polygon, as 0xRRGGBB, or none
  std::optional<Eigen::Vector3d> origin = {}; ///< What was taken from the vertices
  std::vector<MeshPart> parts = {};           ///< Ascending from polygon 0, or none
  Linework lines = {};
  Eigen::Vector3d up = Eigen::Vector3d::UnitZ(); ///< Of unit length
};

// The polygons must be triangles for these.

/// Binary, unless floats are too coarse for the coordinates.
void
writeStl(std::ostream& stream, const Mesh& mesh);

/// Binary glTF 2.0, with a node for each part.
void
writeGlb(std::ostream& stream, const Mesh& mesh);

/// AutoCAD's DXF of release 12, which all CAD programs read.
void
writeDxf(std::ostream& stream, const Mesh& mesh);

} // namespace vsa_pcl::io
