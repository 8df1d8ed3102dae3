// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/io/las_file.h>
#include <tools/io/units.h>

namespace vsa_pcl::io::las {

/// From the file's well-known text and its GeoTIFF keys. Where they differ, the header
/// says which holds.
CoordinateSystem
coordinateSystemOf(const File& file);

} // namespace vsa_pcl::io::las
