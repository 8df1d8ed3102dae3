// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/result.h>
#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// Reconstructs a solid for each building of a scan, and assembles them into one
/// mesh. It fills `result` except for the planes and measures, and returns the mesh
/// as triangles too. Throws NoBuilding if there is none at all.
/// See docs/buildings.md.
Mesh
meshBuildings(Meshing& result,
              const Scan& scan,
              const Regions& regions,
              const MeshSettings& settings,
              const Progress& progress);

} // namespace vsa_pcl
