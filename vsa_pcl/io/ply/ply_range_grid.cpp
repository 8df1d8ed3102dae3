// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/ply/ply_range_grid.h>
#include <vsa_pcl/io/stream/limits.h>

#include <algorithm>
#include <limits>

namespace vsa_pcl::io {
namespace {

/// This bounds the memory, since an empty cell takes one byte of the file but a whole
/// row of the table.
constexpr std::size_t max_cells_per_vertex = 1000;

std::vector<char>
blankRow(const Table& table)
{
  std::vector<char> row(table.row_bytes);
  for (const Field& field : table.fields)
    for (std::size_t k = 0; k < field.count; ++k) {
      char* value = &row[field.offset + k * sizeOf(field.type)];
      if (field.type == Scalar::Float)
        store(std::numeric_limits<float>::quiet_NaN(), value);
      else if (field.type == Scalar::Double)
        store(std::numeric_limits<double>::quiet_NaN(), value);
    }
  return row;
}

} // namespace

std::vector<double>
readRangeGrid(PlyRecord& record, const PlyElement& element)
{
  std::vector<double> cells;
  if (element.properties.size() == 1 && element.properties[0].length_type)
    while (record.next())
      cells.push_back(record.bytes(0).empty() ? -1
                                              : loadAsDouble(element.properties[0].type,
                                                             record.bytes(0).data()));
  return cells;
}

void
spreadOverGrid(const std::vector<double>& cells, const std::string& name, Table& table)
{
  const std::size_t vertices = table.size();
  if (cells.empty() || cells.size() == vertices) // PCL does not reorder a full grid
    return;
  if (cells.size() > std::min(max_points, max_cells_per_vertex * vertices) ||
      !std::all_of(cells.begin(), cells.end(), [&](double vertex) {
        return vertex == -1 || (vertex >= 0 && vertex < vertices);
      })) {
    table.warnings.push_back(
        name + ": its range_grid is nearly empty or names a vertex that it "
               "lacks, and is not used");
    return;
  }

  const std::vector<char> blank = blankRow(table);
  std::vector<char> data;
  data.reserve(cells.size() * table.row_bytes);
  std::vector<Eigen::Vector3f> normals;
  std::vector<bool> is_used(vertices);
  for (const double cell : cells) {
    const auto vertex = static_cast<std::size_t>(std::max(cell, 0.0));
    const char* row = cell < 0 ? blank.data() : table.row(vertex);
    data.insert(data.end(), row, row + table.row_bytes);
    is_used[vertex] = is_used[vertex] || cell >= 0;
    if (!table.normals_from_faces.empty())
      normals.push_back(cell < 0 ? Eigen::Vector3f::Zero()
                                 : table.normals_from_faces[vertex]);
  }
  if (const auto unused = std::count(is_used.begin(), is_used.end(), false); unused > 0)
    table.warnings.push_back(
        name + ": " + std::to_string(unused) +
        " of its vertices are in no cell of its range_grid, and are left out");
  table.data = std::move(data);
  table.normals_from_faces = std::move(normals);
  table.faces = {}; // Their indices no longer match the rows
  table.width = cells.size();
}

} // namespace vsa_pcl::io
