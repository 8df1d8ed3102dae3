// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane_basis.h>

namespace vsa_pcl {

/// One point from each cell of a square grid, in Morton order. The cells are made
/// smaller if few would fit across the points. A cell gives the point nearest to its
/// middle or, if the cells to one side of it are empty, the one furthest to that side,
/// so that borders stay where they are.
Points2
thinOut(const Points2& points, double cell);

/// Only the borders of a large face need all its points. Where they are surrounded by
/// others, this keeps one in about seven. Returns how many each of the rest stands for.
std::vector<float>
thinInterior(Points2& points);

} // namespace vsa_pcl
