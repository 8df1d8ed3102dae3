// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/table/geometry.h>

#include <stdexcept>

namespace vsa_pcl::io {

Geometry::Geometry(const Table& table) : table_(&table)
{
  const auto locate = [&table](const Triple& triple) {
    Components components;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      components.types[axis] = table.fields[triple[axis]].type;
      components.offsets[axis] = table.fields[triple[axis]].offset;
    }
    return components;
  };

  const auto coordinates = findCoordinates(table.fields);
  if (!coordinates)
    throw std::invalid_argument("The table has no coordinates");
  point_ = locate(*coordinates);
  if (const auto normals = findNormals(table.fields)) {
    normal_ = locate(*normals);
    has_normal_fields_ = true;
  }
}

} // namespace vsa_pcl::io
