// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/table/vertex_fields.h>

#include <cmath>

namespace vsa_pcl::io {
namespace {

constexpr const char* alpha_name = "alpha";

std::vector<Field>
colourChannels(const std::vector<Field>& fields)
{
  const auto colours = findColours(fields);
  if (!colours)
    return {};
  std::vector<Field> channels;
  for (const std::size_t field : *colours)
    channels.push_back(fields[field]);
  for (const Field& field : fields)
    if (field.name == alpha_name)
      channels.push_back(field);
  return channels;
}

bool
areFractions(const Table& table, const std::vector<Field>& channels)
{
  for (const Field& channel : channels)
    for (std::size_t row = 0; row < table.size(); ++row)
      if (const double value = table.value(row, channel); value < 0 || value > 1)
        return false;
  return true;
}

} // namespace

Table
vertexTable(Scalar type)
{
  Table table;
  table.untyped = type == Scalar::Double;
  for (const char* name : {"x", "y", "z"})
    table.addField(name, type);
  return table;
}

void
addNormalFields(Table& table)
{
  for (const char* name : {"nx", "ny", "nz"})
    table.addField(name, Scalar::Double);
}

void
addColourFields(std::size_t values, Table& table)
{
  if (values >= 3)
    for (const char* name : {"red", "green", "blue"})
      table.addField(name, Scalar::Double);
  if (values > 3)
    table.addField(alpha_name, Scalar::Double);
}

void
scaleColoursToBytes(Table& table)
{
  const std::vector<Field> channels = colourChannels(table.fields);
  if (!areFractions(table, channels))
    return;
  for (const Field& channel : channels)
    for (std::size_t row = 0; row < table.size(); ++row)
      store(std::round(table.value(row, channel) * UINT8_MAX),
            &table.data[row * table.row_bytes + channel.offset]);
}

} // namespace vsa_pcl::io
