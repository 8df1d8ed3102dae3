// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/units.h>
#include <vsa_pcl/meshing/result.h>

#include <iosfwd>

// The CSV file with a row for each region, as docs/tools.md describes it.
namespace vsa_pcl::io {

/// The columns of buildings and of curved regions come last, and only on request.
void
writePlaneHeader(std::ostream& stream, bool with_buildings, bool with_primitives);

struct RegionFigures {
  std::uint32_t label;
  std::uint64_t size;
  double mean_squared_error;
  Eigen::Vector3d centroid;
  /// Of its largest face or else of its plane. It is NaN if it has no plane.
  Eigen::Vector3d normal;
  Eigen::Vector3d up;
  std::uint32_t plane_group = 0; ///< 0 for none
  /// It is set if the table has the columns of curved regions. A plane has the default.
  std::optional<CurvedShape> primitive = {};
  /// It is set if the table has the columns of buildings: the id and the kind of face.
  std::optional<std::array<std::string, 2>> building = {};
};

/// The region and its shape have z in the unit of x and y.
void
writePlaneRow(std::ostream& stream,
              const RegionFigures& region,
              const RegionShape& shape,
              const CoordinateSystem& system);

/// Writes a row for each region that a building has faces of, and for each of its other
/// roofs. `figures_of` gives what a region's rows have in common.
void
writeBuildingRows(std::ostream& stream,
                  const Building& building,
                  const std::function<RegionFigures(Label)>& figures_of,
                  const CoordinateSystem& system);

} // namespace vsa_pcl::io
