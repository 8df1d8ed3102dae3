// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// So many points with normals, spread at random over a mesh's faces, and the same on
/// every run. Throws FileError, with `name` in the message, if the faces have no area.
Table
sampleFaces(const Table& mesh, std::size_t count, const std::string& name);

/// Whether much of a mesh lies in faces that have vertices only on creases and borders,
/// as the flat faces of a CAD file do.
bool
hasBareFaces(const Table& mesh);

} // namespace vsa_pcl::io
