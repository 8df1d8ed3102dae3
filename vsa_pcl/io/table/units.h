// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vsa_pcl::io {

/// The unit of a coordinate.
struct Unit {
  double metres = 1; ///< The length in metres, or 0 for degrees

  bool
  isDegrees() const
  {
    return metres == 0;
  }

  /// Returns a name such as `m`, `ft`, `us-ft` or `degree`, or else a length such
  /// as `0.201m`.
  std::string
  name() const;
};

constexpr Unit metre{1};
constexpr Unit foot{0.3048};
constexpr Unit us_foot{1200.0 / 3937};
constexpr Unit degree{0};

/// Returns whether both units are known and differ. The two feet count as one unit,
/// because files and users seldom tell them apart.
bool
contradict(const std::optional<Unit>& one, const std::optional<Unit>& other);

/// Parses a unit's name(), or another of its usual spellings.
std::optional<Unit>
unitNamed(std::string_view name);

/// Returns the unit at the end of a column's name, as in `Z [ft]` and `height_ft`.
std::optional<Unit>
unitInName(std::string_view name);

/// Returns the column's name without its unit.
std::string_view
withoutUnit(std::string_view name);

/// The units and EPSG codes of a cloud's coordinates. Any of them may be unknown.
struct CoordinateSystem {
  std::optional<Unit> horizontal = {};
  std::optional<Unit> vertical = {};
  unsigned horizontal_code = 0; ///< An EPSG code, or 0 if unknown
  unsigned vertical_code = 0;
  unsigned compound_code = 0; ///< The code of both together

  bool
  hasCode() const
  {
    return horizontal_code > 0 || vertical_code > 0 || compound_code > 0;
  }

  /// Returns whether z has a different unit of length from x and y.
  bool
  isMixed() const;

  /// Returns the factor that converts z to the unit of x and y. It is exactly 1
  /// unless isMixed().
  double
  zScale() const
  {
    return isMixed() ? vertical->metres / horizontal->metres : 1;
  }

  /// Converts z from the unit of x and y back to the file's own unit.
  Eigen::Vector3d
  toFile(const Eigen::Vector3d& point) const;

  Plane
  toFile(const Plane& plane) const;

  /// Fills in the unknown units and codes from another description of the same cloud.
  void
  complete(const CoordinateSystem& other);
};

/// Parses the user's units: one for x and y and one for z, or one for all axes. Returns
/// nothing unless they are units of length.
std::optional<CoordinateSystem>
parseUnits(const std::vector<std::string>& names);

constexpr const char* units_advice =
    "one or two of m, mm, cm, km, in, ft and us-ft, as in m,ft";

/// Returns the line "units XY Z" after the format's comment marker, or an empty string
/// unless the units are mixed.
std::string
unitsLine(const char* comment, const CoordinateSystem& system);

/// Reads the units from the words after the comment marker, if they form such a line.
void
readUnitsLine(const std::vector<std::string_view>& words, CoordinateSystem& system);

} // namespace vsa_pcl::io
