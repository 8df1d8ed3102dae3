// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/las/las_file.h>
#include <vsa_pcl/io/table/units.h>

namespace vsa_pcl::io::las {

/// From the file's well-known text and its GeoTIFF keys. Where they differ, the header
/// says which holds.
CoordinateSystem
coordinateSystemOf(const File& file);

} // namespace vsa_pcl::io::las
