// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/result.h>

namespace vsa_pcl {

/// The mesh must be of triangles, and the cloud must have a valid point.
MeshMeasures
measure(const Mesh& triangles, const VectorView& cloud);

} // namespace vsa_pcl
