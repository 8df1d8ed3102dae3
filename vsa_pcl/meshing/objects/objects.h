// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/result.h>

namespace vsa_pcl {

/// Finds the objects that stand on supporting planes, and assembles their solids into
/// one mesh. It fills `result` except for the planes and measures, and returns the mesh
/// as triangles too. Throws std::invalid_argument if there is no object. See
/// docs/objects.md.
Mesh
meshObjects(Meshing& result,
            const Scan& scan,
            const Regions& regions,
            const MeshSettings& settings,
            const Progress& progress);

} // namespace vsa_pcl
