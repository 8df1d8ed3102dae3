// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/ply/ply_camera.h>
#include <vsa_pcl/io/ply/ply_range_grid.h>
#include <vsa_pcl/io/ply/ply_record.h>
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/stream/limits.h>
#include <vsa_pcl/io/table/face_normals.h>
#include <vsa_pcl/io/table/field_names.h>

#include <algorithm>
#include <utility>

namespace vsa_pcl::io {
namespace {

bool
hasLists(const PlyElement& element)
{
  return std::any_of(
      element.properties.begin(),
      element.properties.end(),
      [](const PlyProperty& property) { return property.length_type.has_value(); });
}

std::optional<std::size_t>
findProperty(const PlyElement& element, std::string_view name)
{
  for (std::size_t i = 0; i < element.properties.size(); ++i)
    if (lowerCase(element.properties[i].name) == name)
      return i;
  return std::nullopt;
}

const PlyElement&
findVertices(const Input& input, const PlyHeader& header)
{
  for (const PlyElement& element : header.elements)
    if (element.name == "vertex")
      return element;
  input.failAtLine("the header has no element 'vertex'");
}

/// Returns a table with a field for each property. A list's field has no values until
/// the data shows the list's length.
Table
tableFor(const Input& input, const PlyElement& vertices, const ReadOptions& options)
{
  checkPointCount(input, vertices.count);
  Table table;
  table.width = vertices.count;
  for (const PlyProperty& property : vertices.properties)
    table.addField(property.name, property.type, property.length_type ? 0 : 1);
  nameFields(input, options, table.fields);
  return table;
}

void
swapBytes(Table& table)
{
  for (auto row = table.data.begin(); row != table.data.end(); row += table.row_bytes)
    for (const Field& field : table.fields)
      std::reverse(row + field.offset, row + field.offset + field.bytes());
}

void
readPlainVertices(Input& input,
                  PlyEncoding encoding,
                  const PlyElement& element,
                  Table& table)
{
  if (encoding == PlyEncoding::Ascii) {
    reserveTextRows(input, table.size(), table);
    for (PlyRecord record(input, encoding, element); record.next();)
      record.bytes().copy(table.addRow(), table.row_bytes);
    return;
  }
  table.data = input.readBlock(table.size(), table.row_bytes, "vertices");
  if (encoding == PlyEncoding::BigEndian)
    swapBytes(table);
}

/// All values of one property.
struct Column {
  std::string bytes;
  std::size_t bytes_per_row = 0;
  bool ragged = false;
};

std::vector<Column>
readColumns(PlyRecord& record, std::size_t properties)
{
  std::vector<Column> columns(properties);
  for (bool is_first = true; record.next(); is_first = false)
    for (std::size_t i = 0; i < properties; ++i) {
      Column& column = columns[i];
      if (is_first)
        column.bytes_per_row = record.bytes(i).size();
      column.ragged = column.ragged || record.bytes(i).size() != column.bytes_per_row;
      if (!column.ragged)
        column.bytes += record.bytes(i);
    }
  return columns;
}

/// Reads vertices with list properties. A list of constant length, which is how PCL
/// writes a descriptor, becomes a field.
void
readVerticesWithLists(Input& input,
                      PlyEncoding encoding,
                      const PlyElement& element,
                      Table& table)
{
  PlyRecord record(input, encoding, element);
  const std::vector<Column> columns = readColumns(record, table.fields.size());
  const std::vector<Field> declared = std::exchange(table.fields, {});
  table.row_bytes = 0;
  std::vector<const Column*> kept;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::size_t count = columns[i].bytes_per_row / sizeOf(declared[i].type);
    if (columns[i].ragged || count > max_values_per_field)
      table.warnings.push_back(input.name() + ": the list " +
                               inQuotes(declared[i].name) +
                               " is left out, as it varies in length or is too long");
    else if (count > 0) {
      table.addField(declared[i].name, declared[i].type, count);
      kept.push_back(&columns[i]);
    }
  }
  table.data.reserve(table.size() * table.row_bytes);
  for (std::size_t row = 0; row < table.size(); ++row) {
    char* next = table.addRow();
    for (const Column* column : kept)
      next +=
          column->bytes.copy(next, column->bytes_per_row, row * column->bytes_per_row);
  }
}

/// Reads the faces. An index out of range is an error, unless the vertices have their
/// own normals; then only that face is dropped.
void
readFaces(const Input& input,
          PlyRecord& record,
          const PlyElement& element,
          const Table& vertices,
          Faces& faces)
{
  auto property = findProperty(element, "vertex_indices");
  if (!property)
    property = findProperty(element, "vertex_index");
  if (!property)
    return;
  const Scalar type = element.properties[*property].type;
  const bool has_normals = findNormals(vertices.fields).has_value();
  record.allowRaggedLines();
  while (record.next()) {
    const std::string_view bytes = record.bytes(*property);
    const std::size_t index_count = bytes.size() / sizeOf(type);
    bool is_in_range = true;
    for (std::size_t i = 0; i < index_count && is_in_range; ++i) {
      const double corner = loadAsDouble(type, &bytes[i * sizeOf(type)]);
      is_in_range = faces.addIndex(corner, vertices.size());
      if (!is_in_range && !has_normals)
        record.fail(whyInvalidIndex(corner, vertices.size()));
    }
    if (!is_in_range)
      faces.dropPolygon(input, "has a vertex that the file lacks");
    else if (record.surplus() < 0)
      faces.dropPolygon(input, "has too few values");
    else
      faces.endPolygon(input, index_count, index_count + record.surplus());
  }
}

/// Reads the viewpoint, and also the grid if `obj_info` gave none.
void
readCamera(PlyRecord& record,
           const PlyElement& element,
           PlyHeader& header,
           Table& table)
{
  if (hasLists(element) || !record.next())
    return;
  const auto value = [&](std::string_view name, double otherwise) {
    const auto i = findProperty(element, name);
    return i ? loadAsDouble(element.properties[*i].type, record.bytes(*i).data())
             : otherwise;
  };
  Camera camera = cameraOf(default_viewpoint);
  for (std::size_t i = 0; i < camera.size(); ++i)
    camera[i] = value(camera_properties[i], camera[i]);
  table.viewpoint = viewpointOf(camera);

  const double columns = value("viewportx", 0);
  const double rows = value("viewporty", 0);
  if (header.rows == 0 && columns >= 1 && rows >= 1 &&
      columns * rows == static_cast<double>(table.size())) {
    header.columns = static_cast<std::size_t>(columns);
    header.rows = static_cast<std::size_t>(rows);
  }
}

void
expectEnd(Input& input, PlyEncoding encoding)
{
  const std::string cause = "more data follows than the header's counts promise";
  if (encoding != PlyEncoding::Ascii)
    input.expectOnlyPadding(cause);
  else if (Words words; input.readWords(words))
    input.failAtLine(cause);
}

void
setGridIfConsistent(const PlyHeader& header, Table& table)
{
  if (header.rows > 0 && table.size() % header.rows == 0 &&
      table.size() / header.rows == header.columns) {
    table.width = header.columns;
    table.height = header.rows;
  }
}

} // namespace

Table
readPly(Input& input, const ReadOptions& options)
{
  input.expectText();
  PlyHeader header = readPlyHeader(input);
  const PlyElement& vertices = findVertices(input, header);
  Table table = tableFor(input, vertices, options);
  table.system = header.system;

  Faces faces;
  std::vector<double> cells;
  for (const PlyElement& element : header.elements) {
    if (&element == &vertices) {
      const auto read = hasLists(element) ? readVerticesWithLists : readPlainVertices;
      read(input, header.encoding, element, table);
      continue;
    }
    PlyRecord record(input, header.encoding, element);
    if (element.name == "face")
      readFaces(input, record, element, table, faces);
    else if (element.name == "camera")
      readCamera(record, element, header, table);
    else if (element.name == "range_grid")
      cells = readRangeGrid(record, element);
    while (record.next()) {
      // Unused items are read too, to detect a truncated file.
    }
  }
  expectEnd(input, header.encoding);
  addFaces(std::move(faces), table);
  spreadOverGrid(cells, input.name(), table);
  setGridIfConsistent(header, table);
  return table;
}

} // namespace vsa_pcl::io
