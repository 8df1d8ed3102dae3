// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/las/las_file.h>
#include <vsa_pcl/io/table/units.h>

namespace vsa_pcl::io::las {

/// Reads the coordinate system from the file's WKT and GeoTIFF keys. Where they differ,
/// the header's WKT bit decides. Adds a warning, without the file's name, for each unit
/// that is in doubt.
CoordinateSystem
coordinateSystemOf(const File& file, std::vector<std::string>& warnings);

} // namespace vsa_pcl::io::las
