// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/result.h>
#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl {

/// Returns the area and the volume of a triangle mesh, and the distances of the scan's
/// points from it. The scan must have a valid point.
MeshMeasures
measure(const Mesh& triangles, const Scan& scan);

} // namespace vsa_pcl
