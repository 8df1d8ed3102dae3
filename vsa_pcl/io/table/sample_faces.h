// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// Samples `count` random points with normals on a mesh's faces. The result is the
/// same on every run. Throws FileError, with `name` in the message, if the faces
/// have no area.
Table
sampleFaces(const Table& mesh, std::size_t count, const std::string& name);

/// Returns whether much of a mesh's area is in faces whose vertices all lie on creases
/// or boundaries, as those of a CAD model's planar faces do.
bool
hasBareFaces(const Table& mesh);

} // namespace vsa_pcl::io
