// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane_basis.h>
#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl {

/// Contour tracing in a depth frame: for each of `count` labels of the sites, returns
/// the rings around its pixels, in image coordinates. The rings have the label on their
/// left, and neither intersect nor touch. Gaps of a few pixels are covered.
std::vector<std::vector<Points2>>
tracePixelBorders(const Scan& scan, const Labels& labels, std::size_t count);

} // namespace vsa_pcl
