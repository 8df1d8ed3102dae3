// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/units.h>
#include <vsa_pcl/segmentation/curved_shape.h>

#include <variant>

namespace vsa_pcl::io {

/// A figure of a curved region, under the name that it has in the report, the table of
/// regions and Python.
struct Figure {
  const char* name;
  std::variant<bool, double, Eigen::Vector3d> value;
  bool applies; ///< Whether the region's kind has it
};

/// Returns the same names in the same order for every kind. The centre is in the file's
/// coordinates, and lengths and the axis have z in the unit of x and y.
std::vector<Figure>
listFigures(const CurvedShape& shape, const CoordinateSystem& system);

} // namespace vsa_pcl::io
