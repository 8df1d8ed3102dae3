// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/units.h>
#include <vsa_pcl/meshing/result.h>

#include <filesystem>
#include <iosfwd>

// CityJSON 2.0, as docs/buildings.md describes it. The buildings have z in the unit of
// x and y, and the file gets it in the system's own. `names` has each region's label.

namespace vsa_pcl::io {

/// Whether the name ends in .city.json or .city.jsonl, in any letter case.
bool
isCityOutput(const std::filesystem::path& path);

/// Writes one JSON object or, if the name ends in .jsonl, a CityJSON Sequence. Throws
/// std::invalid_argument if z is not up, or if attributes are not a JSON object.
void
writeCity(std::ostream& stream,
          const std::filesystem::path& name,
          const std::vector<Building>& buildings,
          const std::vector<std::uint32_t>& names,
          const CoordinateSystem& system);

/// CityJSON holds vertices as whole steps from an origin, in the file's coordinates.
struct CityTransform {
  Eigen::Vector3d origin;
  double steps; ///< To a unit
};

/// Writes the first line of a sequence.
void
writeCityHeader(std::ostream& stream,
                const CityTransform& transform,
                const CoordinateSystem& system);

/// Writes a line of a sequence for each id among the buildings.
void
writeCityFeatures(std::ostream& stream,
                  const CityTransform& transform,
                  const std::vector<Building>& buildings,
                  const std::vector<std::uint32_t>& names,
                  const CoordinateSystem& system);

} // namespace vsa_pcl::io
