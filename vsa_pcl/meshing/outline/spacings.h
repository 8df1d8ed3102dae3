// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/delaunay.h>

namespace vsa_pcl {

/// For each of the mesh's points, which are in spatial order, how far apart the points
/// around it lie in the direction in which they are sparsest.
std::vector<double>
findSpacings(const Points2& points, const Delaunay& mesh);

} // namespace vsa_pcl
