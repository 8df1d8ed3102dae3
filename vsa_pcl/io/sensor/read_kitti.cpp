// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>

namespace vsa_pcl::io {

Table
readKitti(Input& input, const ReadOptions& options)
{
  const std::string form =
      "a .bin file is read as KITTI's, with four floats to a point";
  Table table;
  for (const char* name : {"x", "y", "z", "intensity"})
    table.addField(name, Scalar::Float);
  if (input.remaining() % table.row_bytes != 0)
    input.fail("it is cut short or of another kind: " + form);
  table.width = input.remaining() / table.row_bytes;
  checkPointCount(input, table.width);
  table.data = input.readBlock(table.width, table.row_bytes, "points");

  // There is no header. With more floats to a point, coordinates come in this place.
  for (std::size_t row = 0; row < table.size() && options.columns.empty(); ++row)
    if (table.value(row, table.fields.back()) < 0)
      input.failAtByte(row * table.row_bytes,
                       "this point's intensity is negative: " + form +
                           "; if it has four, name them with -columns");
  nameFields(input, options, table.fields);
  return table;
}

} // namespace vsa_pcl::io
