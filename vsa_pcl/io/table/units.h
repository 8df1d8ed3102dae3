// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vsa_pcl::io {

/// What a coordinate is measured in.
struct Unit {
  double metres = 1; ///< 0 for degrees, which are no length

  bool
  isDegrees() const
  {
    return metres == 0;
  }

  /// Such as `m`, `ft`, `us-ft` and `degree`. One with no name is such as `0.201m`.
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

/// From a unit's name(), or another of its usual spellings.
std::optional<Unit>
unitNamed(std::string_view name);

/// The one that the name of a column ends with, as in `Z [ft]` and `height_ft`.
std::optional<Unit>
unitInName(std::string_view name);

/// The name without that unit.
std::string_view
withoutUnit(std::string_view name);

/// What a file says of its coordinates. It may say nothing.
struct CoordinateSystem {
  std::optional<Unit> horizontal = {};
  std::optional<Unit> vertical = {};
  unsigned horizontal_code = 0; ///< EPSG's, or 0
  unsigned vertical_code = 0;
  unsigned compound_code = 0; ///< Of the two together

  bool
  hasCode() const
  {
    return horizontal_code > 0 || vertical_code > 0 || compound_code > 0;
  }

  /// Whether z has another length for its unit than x and y.
  bool
  isMixed() const;

  /// What turns z into the unit of x and y. It is exactly 1 unless isMixed().
  double
  zScale() const
  {
    return isMixed() ? vertical->metres / horizontal->metres : 1;
  }

  /// From where z has the unit of x and y, to where it has its own.
  Eigen::Vector3d
  toFile(const Eigen::Vector3d& point) const;

  Plane
  toFile(const Plane& plane) const;

  /// Takes what this lacks from another statement on the same cloud.
  void
  complete(const CoordinateSystem& other);
};

/// From the user's names for the units of x and y and of z, or one for all. Nothing if
/// they are not such lengths.
std::optional<CoordinateSystem>
parseUnits(const std::vector<std::string>& names);

constexpr const char* units_advice =
    "one or two of m, mm, cm, km, in, ft and us-ft, as in m,ft";

/// A line "units XY Z" after the format's mark for comments, if they are mixed.
std::string
unitsLine(const char* comment, const CoordinateSystem& system);

/// Takes the units from the words after that mark, if they are such a line's.
void
readUnitsLine(const std::vector<std::string_view>& words, CoordinateSystem& system);

} // namespace vsa_pcl::io
