// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/delaunay.h>

namespace vsa_pcl {

/// Returns the local spacing at each point of a Delaunay triangulation: the distance
/// between the points around it, in the direction in which they are sparsest. The
/// points must be in spatial order.
std::vector<double>
findSpacings(const Points2& points, const Delaunay& mesh);

} // namespace vsa_pcl
