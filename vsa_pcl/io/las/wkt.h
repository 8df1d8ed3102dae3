// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/units.h>

namespace vsa_pcl::io {

/// Parses the well-known text (WKT) of a coordinate system, in version 1 or 2 or in
/// ESRI's dialect. Missing or damaged parts stay unknown. Adds a warning, without the
/// file's name, for a unit whose name and length disagree.
CoordinateSystem
readWkt(std::string_view text, std::vector<std::string>& warnings);

} // namespace vsa_pcl::io
