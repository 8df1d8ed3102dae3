// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/units.h>

namespace vsa_pcl::io {

/// From the well-known text of a coordinate system, of version 1 or 2 or in ESRI's
/// form. What it doesn't tell, or is damaged, stays unknown.
CoordinateSystem
readWkt(std::string_view text);

} // namespace vsa_pcl::io
