// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/shape_figures.h>

namespace vsa_pcl::io {

std::vector<Figure>
listFigures(const CurvedShape& shape, const CoordinateSystem& system)
{
  const bool is_curved = shape.kind() != Kind::plane;
  const bool has_axis = is_curved && shape.hasAxis();
  const bool is_cone = shape.kind() == Kind::cone;
  const bool is_torus = shape.kind() == Kind::torus;
  const DimensionErrors errors = shape.errors();
  return {{"centre", system.toFile(shape.centre), is_curved},
          {"axis", shape.axis, has_axis},
          {"radius", shape.radius, is_curved},
          {"half_angle", shape.half_angle, is_cone},
          {"minor_radius", shape.minor_radius, is_torus},
          {"axial_length", shape.length, has_axis},
          {"arc", shape.arc, has_axis},
          {"concave", shape.isConcave(), is_curved},
          {"centre_error", errors.centre, is_curved},
          {"axis_error", errors.axis, has_axis},
          {"radius_error", errors.radius, is_curved},
          {"half_angle_error", errors.half_angle, is_cone},
          {"minor_radius_error", errors.minor_radius, is_torus}};
}

} // namespace vsa_pcl::io
