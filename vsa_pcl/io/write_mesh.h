// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/io/stream/output_file.h>

#include <Eigen/Core>

#include <cstdint>
#include <optional>
#include <vector>

namespace vsa_pcl::io {

struct Mesh {
  std::vector<Eigen::Vector3d> vertices;
  std::vector<Indices> polygons;
  std::vector<std::uint32_t> labels;          ///< One per polygon; 0 for none
  std::vector<std::uint32_t> colours = {};    ///< One per polygon, as 0xRRGGBB, or none
  std::optional<Eigen::Vector3d> origin = {}; ///< What was taken from the vertices
};

/// The same mesh with its concave polygons cut into triangles, since VTK draws them
/// wrongly.
Mesh
cutConcavePolygons(const Mesh& mesh);

/// Whether the extension is .ply, .obj, .off or .vtk, in any letter case.
bool
isMeshOutput(const std::filesystem::path& path);

/// Writes the mesh with no loss of precision, and closes the file without committing
/// it. Throws FileError for another extension or a failed write, and
/// std::invalid_argument for another number of labels.
void
writeMesh(OutputFile& file, const Mesh& mesh);

} // namespace vsa_pcl::io
