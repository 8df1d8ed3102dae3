// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/units.h>
#include <vsa_pcl/meshing/result.h>

#include <filesystem>
#include <iosfwd>

namespace vsa_pcl::io {

/// Whether the name ends in .city.json, in any letter case.
bool
isCityOutput(const std::filesystem::path& path);

/// Writes CityJSON 2.0, as docs/buildings.md describes it. The buildings have z in the
/// unit of x and y, and the file gets it in the system's own. `names` has each region's
/// label.
void
writeCity(std::ostream& stream,
          const std::vector<Building>& buildings,
          const std::vector<std::uint32_t>& names,
          const CoordinateSystem& system);

} // namespace vsa_pcl::io
