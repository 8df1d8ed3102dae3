// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/stream/limits.h>
#include <vsa_pcl/io/stream/mesh_text.h>
#include <vsa_pcl/io/table/face_normals.h>
#include <vsa_pcl/io/table/vertex_fields.h>

namespace vsa_pcl::io {
namespace {

constexpr std::string_view off_keyword = "off";
/// Red, green, blue and alpha.
constexpr std::size_t max_face_colour_values = 4;

struct Header {
  bool has_normals = false;
  bool has_colours = false;
  bool has_texture = false;
  std::size_t vertices = 0;
  std::size_t faces = 0;
};

/// Parses and removes the keyword [ST][C][N][4][n]OFF, if the words start with it.
Header
takeKeyword(const Input& input, Words& words)
{
  constexpr auto none = std::string::npos;
  const std::size_t start = lowerCase(words.front()).find(off_keyword);
  const std::string_view prefix = words.front().substr(0, start);
  const std::string letters = lowerCase(prefix);
  if (start == none || letters.find_first_not_of("stcn4") != none)
    return {};
  // Only letter case distinguishes nOFF (any dimension) from NOFF (with normals).
  if (prefix.find('4') != none || words.front().find("nOFF") != none)
    input.failAtLine("4OFF and nOFF are not read; save the mesh as plain OFF");

  words.front().remove_prefix(start + off_keyword.size()); // ModelNet has "OFF490"
  if (words.front().empty())
    words.erase(words.begin());
  if (!words.empty() && lowerCase(words.front()) == "binary")
    input.failAtLine("binary OFF is not read; save the mesh as ASCII OFF or as PLY");
  Header header;
  header.has_normals = letters.find('n') != none;
  header.has_colours = letters.find('c') != none;
  header.has_texture = letters.find("st") != none;
  return header;
}

std::size_t
countOf(const Input& input, std::string_view word)
{
  const auto count = parseCount(word);
  if (!count)
    input.failAtLine(
        "expected OFF and the counts of vertices, faces and edges, found " +
        inQuotes(word));
  return *count;
}

Header
readHeader(Input& input)
{
  Words words;
  Header header = readStatement(input, words) ? takeKeyword(input, words) : Header{};
  if (words.empty() && !readStatement(input, words))
    input.failAtLine("the file ends before the counts of vertices and faces");
  std::vector<std::size_t> counts;
  for (const std::string_view word : words)
    counts.push_back(countOf(input, word));
  if (counts.size() != 2 && counts.size() != 3) // The edge count is not used
    input.failAtLine("expected 3 counts, found " + std::to_string(counts.size()));
  header.vertices = counts[0];
  header.faces = counts[1];
  checkPointCount(input, header.vertices);
  return header;
}

/// Reads the line of the next item, when `done` of `count` are read.
void
readItem(
    Input& input, std::size_t done, std::size_t count, const char* items, Words& words)
{
  if (!readStatement(input, words))
    input.failAtLine("the file ends after " + std::to_string(done) + " of the " +
                     std::to_string(count) + " " + items + " that the header promises");
}

/// The keyword does not say how many values a colour has, so the first vertex decides.
Table
tableFor(const Input& input, const Header& header, std::size_t values)
{
  if (values > max_fields)
    input.failAtLine(std::to_string(values) + " values are more than the limit of " +
                     std::to_string(max_fields));
  Table table = vertexTable(Scalar::Double);
  if (header.has_normals)
    addNormalFields(table);
  const std::size_t texture_values = header.has_texture ? 2 : 0;
  const std::size_t needed = table.fields.size() + texture_values;
  if (header.has_colours && values > needed)
    addColourFields(values - needed, table);
  while (table.fields.size() + texture_values < values)
    table.addField("column_" + std::to_string(table.fields.size() + 1), Scalar::Double);
  if (header.has_texture)
    for (const char* name : {"s", "t"})
      table.addField(name, Scalar::Double);
  return table;
}

void
addVertex(const Input& input, const Words& words, Table& table)
{
  if (words.size() != table.fields.size())
    input.failAtLine("expected " + std::to_string(table.fields.size()) +
                     " values for vertex " + std::to_string(table.width + 1) +
                     ", found " + std::to_string(words.size()));
  char* row = table.addRow();
  for (std::size_t i = 0; i < words.size(); ++i)
    store(numberOf(input, words[i]), row + table.fields[i].offset);
  ++table.width;
}

Table
readVertices(Input& input, const Header& header, const ReadOptions& options)
{
  Words words;
  readItem(input, 0, header.vertices, "vertices", words);
  Table table = tableFor(input, header, words.size());
  nameFields(input, options, table.fields);
  reserveTextRows(input, header.vertices, table);
  addVertex(input, words, table);
  while (table.size() < header.vertices) {
    readItem(input, table.size(), header.vertices, "vertices", words);
    addVertex(input, words, table);
  }
  return table;
}

void
addFace(const Input& input, const Words& words, std::size_t vertices, Faces& faces)
{
  const std::optional<std::size_t> index_count = parseCount(words.front());
  if (!index_count)
    input.failAtLine("expected a face's number of vertices, found " +
                     inQuotes(words.front()));
  const std::size_t values = words.size() - 1;
  for (std::size_t i = 1; i <= std::min(values, *index_count); ++i)
    if (const double value = numberOf(input, words[i]);
        !faces.addIndex(value, vertices))
      input.failAtLine(whyInvalidIndex(value, vertices));
  const bool has_colour =
      values > *index_count && values - *index_count <= max_face_colour_values;
  faces.endPolygon(input, *index_count, has_colour ? *index_count : values);
}

Faces
readFaces(Input& input, const Header& header)
{
  Faces faces;
  Words words;
  for (std::size_t face = 0; face < header.faces; ++face) {
    readItem(input, face, header.faces, "faces", words);
    addFace(input, words, header.vertices, faces);
  }
  if (readStatement(input, words))
    input.failAtLine("more data follows than the header's counts promise");
  return faces;
}

} // namespace

Table
readOff(Input& input, const ReadOptions& options)
{
  input.expectText();
  const Header header = readHeader(input);
  Table table = readVertices(input, header, options);
  addFaces(readFaces(input, header), table);
  scaleColoursToBytes(table);
  return table;
}

} // namespace vsa_pcl::io
