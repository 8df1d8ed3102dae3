// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/units.h>
#include <vsa_pcl/io/write_mesh.h>
#include <vsa_pcl/meshing/result.h>

// Writes the engine's meshes and planes in a file's own coordinates.

namespace vsa_pcl::io {

/// How the engine's results appear in a file.
struct OutputStyle {
  std::vector<std::uint32_t> names; ///< For each region, its label in the file
  /// As 0xRRGGBB: first for the polygons of no region, and then for each region.
  std::vector<std::uint32_t> colours;
  CoordinateSystem system;
  /// It is subtracted from a mesh's vertices, and stated in a comment.
  std::optional<Eigen::Vector3d> origin = {};
};

/// Gives the polygons their labels and colours. The vertices stay as they are.
Mesh
labelPolygons(const vsa_pcl::Mesh& mesh, const OutputStyle& style);

/// Writes a mesh, or its buildings if the file's name is that of CityJSON, and closes
/// the file without committing it. Throws FileError.
void
writeMeshing(OutputFile& file, const Meshing& meshing, const OutputStyle& style);

/// Writes the table of planes in the same way. The mesh is that of these regions.
void
writePlaneTable(OutputFile& file,
                const Meshing& meshing,
                const Regions& regions,
                const OutputStyle& style);

/// Moves a mesh, with all that describes it.
void
translate(Meshing& meshing, const Eigen::Vector3d& offset);

} // namespace vsa_pcl::io
