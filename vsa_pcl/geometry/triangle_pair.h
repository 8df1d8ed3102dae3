// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/exact.h>

namespace vsa_pcl {

/// Whether two triangles have more in common than their shared vertices and sides.
bool
doCross(const std::vector<exact::Point3>& points,
        const Indices& first,
        const Indices& second);

} // namespace vsa_pcl
