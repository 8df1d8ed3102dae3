// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/source.h>

namespace vsa_pcl::io {

/// Compares what a file declares of its coordinate system with its coordinates. Adds a
/// warning to the table if they are in degrees, and drops a declaration that is false.
/// The source must have its `bulk`.
void
checkCoordinateSystem(Source& source);

} // namespace vsa_pcl::io
