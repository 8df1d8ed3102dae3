// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/pcd/lzf.h>
#include <vsa_pcl/io/pcd/pcd_header.h>
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/table/field_names.h>

#include <algorithm>

namespace vsa_pcl::io {
namespace {

/// Columns are transposed into this many rows at a time, so that the rows stay in
/// the cache.
constexpr std::size_t rows_per_batch = 4096;

using Fields = std::vector<Field>;

Fields
withoutPadding(const Fields& fields)
{
  Fields kept;
  std::copy_if(fields.begin(),
               fields.end(),
               std::back_inserter(kept),
               [](const Field& field) { return field.name != padding_name; });
  return kept;
}

std::size_t
valuesOf(const Fields& fields)
{
  std::size_t values = 0;
  for (const Field& field : fields)
    values += field.count;
  return values;
}

std::size_t
bytesOf(const Fields& fields)
{
  std::size_t bytes = 0;
  for (const Field& field : fields)
    bytes += field.bytes();
  return bytes;
}

std::string
moreThanPromised(const Table& table)
{
  return "more data follows the " + std::to_string(table.size()) +
         " points that the header promises";
}

void
parseRow(const Input& input, const Words& words, const Fields& fields, char* row)
{
  auto word = words.begin();
  for (const Field& field : fields)
    for (std::size_t i = 0; i < field.count; ++i, ++word)
      if (!parseScalar(*word, field.type, row + field.offset + i * sizeOf(field.type)))
        input.failAtLine(whyNoScalar(*word));
}

/// `unpadded` are the fields that a row holds if its writer left the padding out.
void
readAscii(Input& input, const Fields& unpadded, Table& table)
{
  const std::size_t all_values = valuesOf(table.fields);
  const std::size_t unpadded_values = valuesOf(unpadded);
  reserveTextRows(input, table.size(), table);
  std::size_t rows = 0;
  for (Words words; input.readWords(words);) {
    if (words.front().front() == '#')
      continue;
    if (++rows > table.size())
      input.failAtLine(moreThanPromised(table));
    if (words.size() != all_values && words.size() != unpadded_values)
      input.failAtLine("expected " + std::to_string(unpadded_values) +
                       " values, found " + std::to_string(words.size()));
    parseRow(input,
             words,
             words.size() == all_values ? table.fields : unpadded,
             table.addRow());
  }
  if (rows < table.size())
    input.failAtLine("the file ends after " + std::to_string(rows) + " of the " +
                     std::to_string(table.size()) + " points that the header promises");
}

void
readBinary(Input& input, Table& table)
{
  table.data = input.readBlock(table.size(), table.row_bytes, "points");
  if (input.remaining() >= table.row_bytes) // PCL pads its files with zeros
    input.expectOnlyPadding(moreThanPromised(table));
}

std::unique_ptr<char[]>
decompress(Input& input, std::uint32_t packed_bytes, std::uint32_t bytes)
{
  if (bytes > packed_bytes * max_lzf_ratio)
    input.failAtByte("the compressed data is too short for its points");
  const std::vector<char> packed = input.readBlock(packed_bytes, 1, "compressed bytes");
  // The buffer is not initialised, so it uses only the memory that the data
  // really fills.
  std::unique_ptr<char[]> unpacked(new char[bytes]);
  if (!unpackLzf({packed.data(), packed.size()}, unpacked.get(), bytes))
    input.failAtByte("the compressed data that ends here is damaged");
  return unpacked;
}

/// Compressed data holds all values of one field, then all of the next.
void
fillRows(const char* columns, const Fields& fields, Table& table)
{
  table.data.resize(table.size() * table.row_bytes);
  for (std::size_t first = 0; first < table.size(); first += rows_per_batch) {
    const std::size_t last = std::min(first + rows_per_batch, table.size());
    const char* column = columns;
    for (const Field& field : fields) {
      const std::size_t bytes = field.bytes();
      for (std::size_t row = first; row < last; ++row)
        std::memcpy(&table.data[row * table.row_bytes + field.offset],
                    column + row * bytes,
                    bytes);
      column += table.size() * bytes;
    }
  }
}

void
readCompressed(Input& input, const Fields& unpadded, Table& table)
{
  std::array<char, 2 * sizeof(std::uint32_t)> sizes{};
  input.read(sizes.data(), sizes.size());
  const auto packed_bytes = load<std::uint32_t>(sizes.data());
  const auto bytes = load<std::uint32_t>(sizes.data() + sizeof packed_bytes);
  const Fields& stored =
      bytes == table.size() * table.row_bytes ? table.fields : unpadded;
  if (bytes != table.size() * bytesOf(stored) || bytes == 0)
    input.failAtByte("the compressed data unpacks to " + std::to_string(bytes) +
                     " bytes, which is not the size of " +
                     std::to_string(table.size()) + " points");
  fillRows(decompress(input, packed_bytes, bytes).get(), stored, table);
}

} // namespace

Table
readPcd(Input& input, const ReadOptions& options)
{
  input.expectText();
  Table table;
  const PcdEncoding encoding = readPcdHeader(input, table);
  const Fields unpadded = withoutPadding(table.fields);
  nameFields(input, options, table.fields);
  if (encoding == PcdEncoding::Ascii)
    readAscii(input, unpadded, table);
  else if (encoding == PcdEncoding::Binary)
    readBinary(input, table);
  else
    readCompressed(input, unpadded, table);
  return table;
}

} // namespace vsa_pcl::io
