// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/object.h>
#include <vsa_pcl/meshing/objects/clusters.h>
#include <vsa_pcl/meshing/objects/free_space.h>

namespace vsa_pcl::objects {

/// An object and its solid, in the cloud's coordinates.
struct Modelled {
  Object object; ///< Without its size, its support and the place of its polygons
  Mesh mesh;
  Mesh triangles;
};

/// Gives a cluster the simplest solid that its points lie on: a box, a solid of
/// revolution, or else a height field.
Modelled
modelCluster(const Cluster& cluster,
             const Pieces& pieces,
             const Surroundings& surroundings,
             const FreeSpace& free_space,
             double simplicity);

} // namespace vsa_pcl::objects
