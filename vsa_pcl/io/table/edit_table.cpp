// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/table/edit_table.h>
#include <vsa_pcl/io/table/field_names.h>

namespace vsa_pcl::io {
namespace {

/// Adds zeros to the end of each row, and returns where they start.
std::size_t
lengthenRows(Table& table, std::size_t bytes)
{
  const std::size_t before = table.row_bytes;
  std::vector<char> data(table.size() * (before + bytes));
  for (std::size_t row = 0; row < table.size(); ++row)
    std::memcpy(&data[row * (before + bytes)], table.row(row), before);
  table.data = std::move(data);
  table.row_bytes += bytes;
  return before;
}

} // namespace

void
moveOrigin(Table& table, const Eigen::Vector3d& origin)
{
  const Triple xyz = *findCoordinates(table.fields);
  const bool has_viewpoint = table.viewpoint != default_viewpoint;
  std::size_t offset = lengthenRows(table, xyz.size() * sizeof(float));
  for (std::size_t axis = 0; axis < xyz.size(); ++axis, offset += sizeof(float)) {
    Field& field = table.fields[xyz[axis]];
    for (std::size_t row = 0; row < table.size(); ++row)
      store(static_cast<float>(table.value(row, field) - origin[axis]),
            &table.data[row * table.row_bytes + offset]);
    field = {field.name, Scalar::Float, 1, offset};
    table.viewpoint[axis] -= has_viewpoint ? origin[axis] : 0;
  }
  table.origin = origin;
}

void
paint(Table& table, const std::vector<std::uint32_t>& colours)
{
  for (const std::size_t field : findColourFields(table.fields))
    table.fields[field].name.insert(0, "input_");
  const std::size_t offset = lengthenRows(table, sizeof colours[0]);
  for (std::size_t row = 0; row < table.size(); ++row)
    store(colours[row], &table.data[row * table.row_bytes + offset]);
  table.fields.push_back({"rgb", Scalar::Float, 1, offset}); // As PCL declares it
}

} // namespace vsa_pcl::io
