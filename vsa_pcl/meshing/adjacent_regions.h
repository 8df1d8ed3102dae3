// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

namespace vsa_pcl {

/// For each polygon, its own region or, if it has none, that of the nearest polygon
/// that has one. Distance counts shared edges, and among equally near polygons the
/// longest shared edge wins. It is `unassigned` only where no such polygon is
/// connected.
Labels
findAdjacentRegions(const Mesh& mesh);

} // namespace vsa_pcl
