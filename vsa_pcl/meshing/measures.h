// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/result.h>
#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl {

/// The mesh must be of triangles, and the scan must have a valid point.
MeshMeasures
measure(const Mesh& triangles, const Scan& scan);

} // namespace vsa_pcl
