// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/mesh/output_mesh.h>
#include <vsa_pcl/io/stream/output_file.h>

namespace vsa_pcl::io {

constexpr const char* mesh_extensions = ".ply, .obj, .off, .vtk, .stl, .glb or .dxf";

/// The same mesh with its concave polygons cut into triangles, since VTK draws them
/// wrongly.
Mesh
cutConcavePolygons(const Mesh& mesh);

/// Whether the extension is one of `mesh_extensions`, in any letter case.
bool
isMeshOutput(const std::filesystem::path& path);

/// Whether the format holds only triangles.
bool
needsTriangles(const std::filesystem::path& path);

/// Gives a mesh these triangles in place of its polygons. Each part keeps its place.
void
replacePolygons(Mesh& mesh, Mesh triangles);

/// Writes the mesh, and closes the file without committing it. Throws FileError for
/// another extension or a failed write, and std::invalid_argument for another number of
/// labels, or for other polygons where the format needs triangles.
void
writeMesh(OutputFile& file, const Mesh& mesh);

} // namespace vsa_pcl::io
