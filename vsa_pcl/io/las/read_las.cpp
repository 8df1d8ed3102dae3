// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/las_file.h>
#include <vsa_pcl/io/las/las_point.h>
#include <vsa_pcl/io/las/las_projection.h>
#include <vsa_pcl/io/las/laz.h>
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/stream/limits.h>
#include <vsa_pcl/io/stream/reserve.h>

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
  std::vector<std::string> doubts;
  table.system = las::coordinateSystemOf(*file, doubts);
  if (!options.units.horizontal)
    for (const std::string& doubt : doubts)
      table.warnings.push_back(input.name() + ": " + doubt);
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

  const std::size_t first =
      file->isCompressed() ? 0 : std::min(options.first_point, file->points - 1);
  const std::size_t points = file->isCompressed()
                                 ? file->points
                                 : std::min(file->points - first, options.most_points);
  input.seek(file->head.size() + first * file->pointBytes());
  // Real points compress about tenfold. The reservation is capped because the header's
  // count is not yet verified.
  constexpr std::size_t max_compression = 30;
  reserveLarge(
      table.data,
      std::min(points, max_compression * file->stored_bytes / file->pointBytes()) *
          table.row_bytes);
  const auto finish_row = [&] {
    for (const Decoding& decoding : decodings)
      decoding.apply(&table.data[table.width * table.row_bytes]);
    ++table.width;
  };
  if (file->isCompressed())
    las::readCompressed(input, *file, [&](const char* point) {
      std::memcpy(table.addRow(), point, file->pointBytes());
      finish_row();
    });
  while (table.width < points) {
    input.read(table.addRow(), file->pointBytes());
    finish_row();
  }
  return table;
}

} // namespace vsa_pcl::io
