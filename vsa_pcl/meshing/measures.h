// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/cloud/cloud.h>
#include <vsa_pcl/meshing/mesh.h>

namespace vsa_pcl {

/// See pcl::vsa::MeshMeasures.
struct MeshMeasures {
  double area = 0;
  double volume = 0;
  double mean_distance = 0;
  double max_distance = 0;
};

/// The mesh must be of triangles, and the cloud must have a valid point.
MeshMeasures
measure(const Mesh& triangles, const VectorView& cloud);

} // namespace vsa_pcl
