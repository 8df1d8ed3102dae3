// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/source.h>

namespace vsa_pcl::io {

/// Compares the declared coordinate system with the coordinates. Warns if x and y are
/// in degrees, and drops, with a warning, a unit or an EPSG code that the coordinates
/// contradict. The source's `bulk` must be set.
void
checkCoordinateSystem(Source& source);

} // namespace vsa_pcl::io
