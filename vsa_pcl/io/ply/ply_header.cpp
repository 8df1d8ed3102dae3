// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/ply/ply_header.h>
#include <vsa_pcl/io/stream/limits.h>

#include <array>

namespace vsa_pcl::io {
namespace {

/// In the order of PlyEncoding.
constexpr std::array<std::string_view, 3> encoding_names{
    "ascii", "binary_little_endian", "binary_big_endian"};

/// The original and the sized name of each type, in the order of Scalar. PLY has no
/// 64-bit integers, but some writers use them.
constexpr std::array<std::array<std::string_view, 2>, 10> type_names{
    {{"char", "int8"},
     {"uchar", "uint8"},
     {"short", "int16"},
     {"ushort", "uint16"},
     {"int", "int32"},
     {"uint", "uint32"},
     {"int64", "int64"},
     {"uint64", "uint64"},
     {"float", "float32"},
     {"double", "float64"}}};

std::string
nameOf(Scalar type)
{
  return std::string(type_names[static_cast<std::size_t>(type)][0]);
}

Scalar
parseType(const Input& input, std::string_view word)
{
  const std::string name = lowerCase(word);
  for (std::size_t i = 0; i < type_names.size(); ++i)
    if (name == type_names[i][0] || name == type_names[i][1])
      return static_cast<Scalar>(i);
  input.failAtLine(inQuotes(word) + " is not a PLY type");
}

PlyEncoding
parseFormat(const Input& input, const Words& words)
{
  for (std::size_t i = 0; i < encoding_names.size(); ++i)
    if (words.size() > 1 && lowerCase(words[1]) == encoding_names[i])
      return static_cast<PlyEncoding>(i);
  input.failAtLine(
      "the format must be ascii, binary_little_endian or binary_big_endian");
}

void
addElement(const Input& input, const Words& words, PlyHeader& header)
{
  const auto count = words.size() == 3 ? parseCount(words[2]) : std::nullopt;
  if (!count)
    input.failAtLine("an element needs a name and a count");
  header.elements.push_back({lowerCase(words[1]), *count, {}});
}

void
addProperty(const Input& input, const Words& words, PlyHeader& header)
{
  const bool is_list = words.size() > 1 && lowerCase(words[1]) == "list";
  const std::size_t name = is_list ? 4 : 2;
  if (header.elements.empty() || words.size() <= name)
    input.failAtLine("a property needs an element, a type and a name");
  std::vector<PlyProperty>& properties = header.elements.back().properties;
  if (properties.size() == max_fields)
    input.failAtLine("more properties than the limit of " + std::to_string(max_fields));

  PlyProperty& property = properties.emplace_back();
  property.name = words[name];
  for (std::size_t i = name + 1; i < words.size(); ++i) // Some writers keep the spaces
    property.name.append(" ").append(words[i]);
  property.type = parseType(input, words[name - 1]);
  if (is_list)
    property.length_type = parseType(input, words[2]);
}

void
addInfo(const Words& words, PlyHeader& header)
{
  if (words.size() == 3 && words[1] == "num_cols")
    header.columns = parseCount(words[2]).value_or(0);
  if (words.size() == 3 && words[1] == "num_rows")
    header.rows = parseCount(words[2]).value_or(0);
}

} // namespace

PlyHeader
readPlyHeader(Input& input)
{
  Words words;
  if (!input.readWords(words) || lowerCase(words.front()) != "ply")
    input.failAtLine("this is not a PLY file: it does not start with 'ply'");
  PlyHeader header;
  std::optional<PlyEncoding> encoding;
  while (input.readWords(words)) {
    const std::string key = lowerCase(words.front());
    if (key == "end_header") {
      if (!encoding)
        input.failAtLine("the header has no format line");
      header.encoding = *encoding;
      return header;
    }
    if (key == "format")
      encoding = parseFormat(input, words);
    else if (key == "element")
      addElement(input, words, header);
    else if (key == "property")
      addProperty(input, words, header);
    else if (key == "obj_info")
      addInfo(words, header);
    else if (startsWith(key, "comment"))
      readUnitsLine({words.begin() + 1, words.end()}, header.system);
    else
      input.failAtLine(inQuotes(key) + " does not belong in the header of a PLY file");
  }
  input.failAtLine("the file ends before end_header");
}

std::string
toText(const PlyHeader& header)
{
  std::string text = "ply\nformat ";
  text.append(encoding_names[static_cast<std::size_t>(header.encoding)])
      .append(" 1.0\n");
  text += originLine("comment ", header.origin) + unitsLine("comment ", header.system);
  if (header.rows > 1)
    text += "obj_info num_cols " + std::to_string(header.columns) +
            "\nobj_info num_rows " + std::to_string(header.rows) + "\n";
  for (const PlyElement& element : header.elements) {
    text += "element " + element.name + " " + std::to_string(element.count) + "\n";
    for (const PlyProperty& property : element.properties) {
      text += "property ";
      if (property.length_type)
        text += "list " + nameOf(*property.length_type) + " ";
      text += nameOf(property.type) + " " + property.name + "\n";
    }
  }
  return text + "end_header\n";
}

} // namespace vsa_pcl::io
