// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane_basis.h>

namespace vsa_pcl {

/// Grid subsampling: returns one point from each cell of a square grid, in Morton
/// order. The cells are made smaller if few would fit across the points. A cell gives
/// the point nearest to its centre or, if the next cell on one side is empty, the point
/// furthest to that side, so that borders stay where they are.
Points2
thinOut(const Points2& points, double cell);

/// Keeps about one point in seven in the interior of a large patch, since only its
/// borders need all points. Returns how many points each remaining one represents.
std::vector<float>
thinInterior(Points2& points);

} // namespace vsa_pcl
