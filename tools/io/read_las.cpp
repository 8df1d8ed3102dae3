// SPDX-License-Identifier: BSD-3-Clause
#include <tools/io/las_file.h>
#include <tools/io/las_point.h>
#include <tools/io/limits.h>
#include <tools/io/readers.h>
#include <tools/io/reserve.h>

namespace vsa_pcl::io {
namespace {

/// A dimension that needs decoding, and where in the row its value goes.
struct Decoding {
  las::Dimension dimension;
  std::size_t offset;

  void
  apply(char* row) const
  {
    const char* stored = row + dimension.stored.offset;
    if (const auto& scaling = dimension.scaling)
      store(loadAsDouble(dimension.stored.type, stored) * scaling->factor +
                scaling->offset,
            row + offset);
    else
      store(
          static_cast<std::uint8_t>(load<std::uint8_t>(stored) >> dimension.first_bit &
                                    ((1U << dimension.bits) - 1)),
          row + offset);
  }
};

} // namespace

Table
readLas(Input& input, const ReadOptions& options)
{
  Table table;
  const auto file = std::make_shared<las::File>(las::readFile(input, table.warnings));
  table.las = file;
  table.row_bytes = file->pointBytes();
  std::vector<Decoding> decodings;
  for (const las::Dimension& dimension : las::dimensionsOf(*file))
    if (dimension.bits == 0 && !dimension.scaling)
      table.fields.push_back(dimension.stored);
    else {
      decodings.push_back({dimension, table.row_bytes});
      table.addField(dimension.stored.name,
                     dimension.scaling ? Scalar::Double : Scalar::UInt8);
    }
  if (table.fields.size() > max_fields)
    input.failAtByte("its dimensions are more than the limit of " +
                     std::to_string(max_fields));
  nameFields(input, options, table.fields);

  reserveLarge(table.data, file->points * table.row_bytes);
  for (; table.width < file->points; ++table.width) {
    char* row = table.addRow();
    input.read(row, file->pointBytes());
    for (const Decoding& decoding : decodings)
      decoding.apply(row);
  }
  return table;
}

} // namespace vsa_pcl::io
