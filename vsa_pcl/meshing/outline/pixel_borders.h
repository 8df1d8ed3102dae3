// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane_basis.h>
#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl {

/// For each of so many labels of a depth frame's sites, the rings around its pixels, in
/// the image. They have the label on their left, and neither cross nor touch. Gaps of a
/// few pixels are covered.
std::vector<std::vector<Points2>>
tracePixelBorders(const Scan& scan, const Labels& labels, std::size_t count);

} // namespace vsa_pcl
