// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/exact.h>

namespace vsa_pcl {

/// The exact triangle-triangle intersection test. Returns whether the triangles have a
/// point in common other than their shared vertices and edges.
bool
doIntersect(const std::vector<exact::Point3>& points,
            const Indices& first,
            const Indices& second);

} // namespace vsa_pcl
