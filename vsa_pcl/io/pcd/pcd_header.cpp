// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/pcd/pcd_header.h>
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/stream/limits.h>

namespace vsa_pcl::io {
namespace {

/// The header's lines, before they are checked against each other.
struct Entries {
  std::vector<std::string> names;
  std::vector<std::string> types;
  std::vector<std::size_t> sizes;
  std::vector<std::size_t> counts;
  std::optional<std::size_t> width;
  std::optional<std::size_t> height;
  std::optional<std::size_t> points;
  Viewpoint viewpoint = default_viewpoint;
};

char
typeLetter(Scalar type)
{
  return withType(type, [](auto zero) {
    using T = decltype(zero);
    if (std::is_floating_point_v<T>)
      return 'F';
    return std::is_signed_v<T> ? 'I' : 'U';
  });
}

Scalar
scalarOf(const Input& input, const std::string& letter, std::size_t size)
{
  for (int i = 0; i <= static_cast<int>(Scalar::Double); ++i) {
    const auto type = static_cast<Scalar>(i);
    if (sizeOf(type) == size &&
        lowerCase(letter) == lowerCase(std::string(1, typeLetter(type))))
      return type;
  }
  input.failAtLine("no number has TYPE " + inQuotes(letter) + " and SIZE " +
                   std::to_string(size));
}

std::vector<std::size_t>
parseCounts(const Input& input, const Words& words)
{
  std::vector<std::size_t> counts;
  for (const std::string_view word : words) {
    const auto count = parseCount(word);
    if (!count)
      input.failAtLine(inQuotes(word) + " is not a count");
    counts.push_back(*count);
  }
  return counts;
}

std::size_t
parseOneCount(const Input& input, const Words& words)
{
  if (words.size() != 1)
    input.failAtLine("expected one count");
  return parseCounts(input, words).front();
}

Viewpoint
parseViewpoint(const Input& input, const Words& words)
{
  Viewpoint viewpoint{};
  if (words.size() != viewpoint.size())
    input.failAtLine("VIEWPOINT needs 7 numbers");
  for (std::size_t i = 0; i < words.size(); ++i) {
    const auto value = parseDouble(words[i]);
    if (!value)
      input.failAtLine(whyNoScalar(words[i]));
    viewpoint[i] = *value;
  }
  return viewpoint;
}

PcdEncoding
parseEncoding(const Input& input, const Words& words)
{
  const std::string name = words.empty() ? "" : lowerCase(words.front());
  if (name == "ascii")
    return PcdEncoding::Ascii;
  if (name == "binary")
    return PcdEncoding::Binary;
  if (name != "binary_compressed")
    input.failAtLine("DATA must be ascii, binary or binary_compressed");
  return PcdEncoding::Compressed;
}

void
parseEntry(const Input& input,
           const std::string& key,
           const Words& words,
           Entries& entries)
{
  if (key == "fields" || key == "columns")
    entries.names.assign(words.begin(), words.end());
  else if (key == "type")
    entries.types.assign(words.begin(), words.end());
  else if (key == "size")
    entries.sizes = parseCounts(input, words);
  else if (key == "count")
    entries.counts = parseCounts(input, words);
  else if (key == "width")
    entries.width = parseOneCount(input, words);
  else if (key == "height")
    entries.height = parseOneCount(input, words);
  else if (key == "points")
    entries.points = parseOneCount(input, words);
  else if (key == "viewpoint")
    entries.viewpoint = parseViewpoint(input, words);
  else if (key != "version" && key.front() != '#')
    input.failAtLine(inQuotes(key) + " does not belong in the header of a PCD file");
}

void
addFields(const Input& input, Entries& entries, Table& table)
{
  const std::size_t fields = entries.names.size();
  if (fields == 0 || fields > max_fields)
    input.failAtLine("FIELDS must name 1 to " + std::to_string(max_fields) + " fields");
  // The oldest files omit TYPE, SIZE and COUNT, and have one float per field.
  if (entries.types.empty())
    entries.types.assign(fields, "F");
  if (entries.sizes.empty())
    entries.sizes.assign(fields, sizeof(float));
  if (entries.counts.empty())
    entries.counts.assign(fields, 1);
  if (entries.types.size() != fields || entries.sizes.size() != fields ||
      entries.counts.size() != fields)
    input.failAtLine("FIELDS, SIZE, TYPE and COUNT differ in length");

  for (std::size_t i = 0; i < fields; ++i) {
    if (entries.counts[i] > max_values_per_field)
      input.failAtLine("a COUNT is over the limit of " +
                       std::to_string(max_values_per_field));
    if (entries.counts[i] > 0)
      table.addField(entries.names[i],
                     scalarOf(input, entries.types[i], entries.sizes[i]),
                     entries.counts[i]);
  }
}

void
setGrid(const Input& input, const Entries& entries, Table& table)
{
  if (!entries.points && !entries.width)
    input.failAtLine("the header has neither POINTS nor WIDTH");
  table.width = entries.width.value_or(0);
  table.height = entries.height.value_or(1);
  if (table.width == 0 || table.height == 0) { // Some writers leave them zero
    table.width = entries.points.value_or(0);
    table.height = 1;
  }
  checkPointCount(input, table.width); // Checking each factor avoids overflow
  checkPointCount(input, table.height);
  checkPointCount(input, table.size());
  if (entries.points && *entries.points != table.size())
    input.failAtLine("POINTS is " + std::to_string(*entries.points) +
                     ", but WIDTH times HEIGHT is " + std::to_string(table.size()));
}

} // namespace

PcdEncoding
readPcdHeader(Input& input, Table& table)
{
  Entries entries;
  for (Words words; input.readWords(words);) {
    const std::string key = lowerCase(words.front());
    words.erase(words.begin());
    if (key == "data") {
      addFields(input, entries, table);
      setGrid(input, entries, table);
      table.viewpoint = entries.viewpoint;
      return parseEncoding(input, words);
    }
    if (key == "#")
      readUnitsLine(words, table.system);
    parseEntry(input, key, words, entries);
  }
  input.failAtLine("the file ends before the DATA line of a PCD header");
}

std::string
pcdHeader(const Table& table)
{
  std::string names, sizes, types, counts, viewpoint;
  for (const Field& field : table.fields) {
    names += " " + field.name;
    sizes += " " + std::to_string(sizeOf(field.type));
    types += {' ', typeLetter(field.type)};
    counts += " " + std::to_string(field.count);
  }
  for (const double value : table.viewpoint)
    viewpoint += " " + toText(value);
  return "# .PCD v0.7 - Point Cloud Data file format\n" +
         originLine("# ", table.origin) + unitsLine("# ", table.system) +
         "VERSION 0.7\nFIELDS" + names + "\nSIZE" + sizes + "\nTYPE" + types +
         "\nCOUNT" + counts + "\nWIDTH " + std::to_string(table.width) + "\nHEIGHT " +
         std::to_string(table.height) + "\nVIEWPOINT" + viewpoint + "\nPOINTS " +
         std::to_string(table.size()) + "\nDATA binary\n";
}

} // namespace vsa_pcl::io
