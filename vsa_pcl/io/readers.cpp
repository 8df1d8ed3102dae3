// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/stream/limits.h>
#include <vsa_pcl/io/stream/reserve.h>
#include <vsa_pcl/io/table/field_names.h>

#include <algorithm>

namespace vsa_pcl::io {

void
nameFields(const Input& input, const ReadOptions& options, std::vector<Field>& fields)
{
  if (options.columns.size() > fields.size())
    input.fail("-columns gives " + std::to_string(options.columns.size()) +
               " names, but the file has " + std::to_string(fields.size()) + " fields");
  const auto take_unit = [](Field& field) {
    if (const auto unit = unitInName(field.name))
      field.unit = unit;
  };
  std::for_each(fields.begin(), fields.end(), take_unit);
  for (std::size_t i = 0; i < options.columns.size(); ++i) {
    fields[i].name = options.columns[i].empty() ? padding_name : options.columns[i];
    take_unit(fields[i]);
  }
  if (!findCoordinates(fields))
    input.failHere(whyNoCoordinates(fields));
}

void
checkPointCount(const Input& input, std::size_t points)
{
  if (points == 0)
    input.failHere("the file holds no points");
  if (points > max_points)
    input.failHere(std::to_string(points) + " points are more than the limit of " +
                   std::to_string(max_points));
}

std::string
adviceToConvert(const std::filesystem::path& path)
{
  const bool is_laz = extensionOf(path) == ".laz";
  // PDAL's defaults would drop extra dimensions, and round the coordinates.
  return "convert it with PDAL: pdal translate " + shellWord(path.string()) + " " +
         shellWord(std::filesystem::path(path)
                       .replace_extension(is_laz ? ".las" : ".ply")
                       .string()) +
         (is_laz ? " --writers.las.forward=all --writers.las.extra_dims=all"
                 : " --writers.ply.storage_mode='little endian'");
}

void
reserveTextRows(const Input& input, std::size_t rows, Table& table)
{
  // A value takes at least a digit and a separator, and fills at most a double.
  const std::size_t max_bytes = (input.remaining() / 2 + 1) * sizeof(double);
  reserveLarge(table.data,
               std::min(rows, max_bytes / table.row_bytes) * table.row_bytes);
}

} // namespace vsa_pcl::io
