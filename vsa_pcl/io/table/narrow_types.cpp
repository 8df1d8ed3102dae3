// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/table/narrow_types.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace vsa_pcl::io {
namespace {

/// Returns whether the nearest float, rounded to the value's number of decimals, gives
/// the value back.
bool
survivesAsFloat(double value)
{
  if (!std::isfinite(value))
    return true;
  if (std::abs(value) > std::numeric_limits<float>::max())
    return false;
  const double error = std::abs(static_cast<float>(value) - value);
  if (error == 0)
    return true;
  for (double scale = 10; error * scale < 0.5;) {
    if (std::rint(value * scale) / scale == value)
      return true;
    scale *= 10;
  }
  return false;
}

bool
isByte(double value)
{
  return value >= 0 && value <= UINT8_MAX && value == std::floor(value);
}

bool
holdsOnly(const Table& table, std::size_t field, bool (*test)(double))
{
  for (std::size_t row = 0; row < table.size(); ++row)
    if (!test(table.value(row, table.fields[field])))
      return false;
  return true;
}

void
setTypes(const Triple& triple, Scalar type, std::vector<Scalar>& types)
{
  for (const std::size_t field : triple)
    types[field] = type;
}

} // namespace

std::vector<Scalar>
narrowTypes(const Table& table)
{
  std::vector<Scalar> types;
  types.reserve(table.fields.size());
  for (std::size_t i = 0; i < table.fields.size(); ++i)
    types.push_back(table.untyped && table.fields[i].type == Scalar::Double &&
                            holdsOnly(table, i, survivesAsFloat)
                        ? Scalar::Float
                        : table.fields[i].type);
  if (!table.untyped)
    return types;

  const auto is_double = [&types](std::size_t field) {
    return types[field] == Scalar::Double;
  };
  for (const auto& vector : {findCoordinates(table.fields), findNormals(table.fields)})
    if (vector && std::any_of(vector->begin(), vector->end(), is_double))
      setTypes(*vector, Scalar::Double, types);

  const auto has_bytes = [&table](std::size_t field) {
    return holdsOnly(table, field, isByte);
  };
  const auto colours = findColours(table.fields);
  if (colours && std::all_of(colours->begin(), colours->end(), has_bytes))
    setTypes(*colours, Scalar::UInt8, types);
  return types;
}

} // namespace vsa_pcl::io
