// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/units.h>

// What EPSG codes say about the units of a coordinate reference system (CRS).
namespace vsa_pcl::io {

/// Returns the units of the CRS with this code: a horizontal unit, a vertical unit or,
/// for a compound CRS, both. An unknown code has neither.
CoordinateSystem
unitsOfCode(unsigned code);

/// Returns the units that the system's codes imply, whatever units it states.
CoordinateSystem
unitsOfCodes(const CoordinateSystem& system);

/// Returns whether the code names a zone of UTM on one of the common datums.
bool
isUtm(unsigned code);

/// Parses a CRS such as `EPSG:28992`, `28992`, `EPSG:28992+5709`, or OGC's URN or URL
/// for a code. The result has codes and no units, and is empty for an empty text.
/// Returns nothing for any other text, and for a code of the wrong kind.
std::optional<CoordinateSystem>
parseCrs(std::string_view text);

constexpr const char* crs_advice = "the EPSG code of a horizontal or compound system, "
                                   "as in EPSG:28992 or EPSG:28992+5709";

} // namespace vsa_pcl::io
