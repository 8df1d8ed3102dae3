// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/mesh/obj_statements.h>
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/stream/reserve.h>
#include <vsa_pcl/io/table/vertex_fields.h>

#include <algorithm>

namespace vsa_pcl::io {
namespace {

using ObjVectors = std::vector<std::array<double, 3>>;

Table
tableOf(const ObjStatements& obj, std::size_t channels, const ObjVectors& normals)
{
  Table table = vertexTable(Scalar::Double);
  table.width = obj.points.size();
  const std::size_t colour_offset = table.row_bytes;
  addColourFields(channels, table);
  const std::size_t normal_offset = table.row_bytes;
  if (!normals.empty())
    addNormalFields(table);

  reserveLarge(table.data, table.size() * table.row_bytes);
  for (std::size_t i = 0; i < table.size(); ++i) {
    char* row = table.addRow();
    store(obj.points[i], row);
    for (std::size_t channel = 0; channel < channels; ++channel)
      store(obj.colours[i][channel], row + colour_offset + channel * sizeof(double));
    if (!normals.empty())
      store(normals[i], row + normal_offset);
  }
  return table;
}

/// A file of several objects may have normals for only some of them. The other vertices
/// get the normals of their faces.
void
fillFromFaces(const ObjStatements& obj,
              const std::vector<std::uint32_t>& counts,
              ObjVectors& normals)
{
  const auto from_faces = normalsFromFaces(tableOf(obj, 0, {}), obj.faces);
  for (std::size_t i = 0; i < normals.size(); ++i)
    if (counts[i] == 0)
      Eigen::Vector3d::Map(normals[i].data()) = from_faces[i].cast<double>();
}

/// Returns the vertex normals that the faces refer to. A single normal is kept as it
/// is, and several at one vertex give their normalized mean.
ObjVectors
pairedNormals(const ObjStatements& obj)
{
  // A normal counts once, however many triangles share it at the vertex.
  auto pairs = obj.pairs;
  std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());

  ObjVectors normals(obj.points.size());
  std::vector<std::uint32_t> counts(normals.size());
  for (const auto& [vertex, normal] : pairs) {
    Eigen::Vector3d::Map(normals[vertex].data()) +=
        Eigen::Vector3d::Map(obj.normals[normal].data());
    ++counts[vertex];
  }
  for (std::size_t i = 0; i < normals.size(); ++i)
    if (counts[i] > 1)
      Eigen::Vector3d::Map(normals[i].data()).normalize();
  if (std::find(counts.begin(), counts.end(), 0) != counts.end())
    fillFromFaces(obj, counts, normals);
  return normals;
}

/// Returns one normal per vertex, or none at all.
ObjVectors
vertexNormals(const ObjStatements& obj)
{
  if (!obj.pairs.empty())
    return pairedNormals(obj);
  const bool go_by_order =
      obj.faces.ends.empty() && obj.normals.size() == obj.points.size();
  return go_by_order ? obj.normals : ObjVectors{};
}

std::string
whyLeftOut(const Input& input, const char* items, std::size_t count, std::size_t rows)
{
  return input.name() + ": the " + items + " are left out, as there are " +
         std::to_string(count) + " for " + std::to_string(rows) + " vertices";
}

} // namespace

Table
readObj(Input& input, const ReadOptions& options)
{
  input.expectText();
  ObjStatements obj = readObjStatements(input);
  const std::size_t rows = obj.points.size();
  const bool has_colours = obj.colours.size() == rows;
  const ObjVectors normals = vertexNormals(obj);

  Table table = tableOf(obj, has_colours ? obj.channels : 0, normals);
  if (!has_colours && !obj.colours.empty())
    table.warnings.push_back(whyLeftOut(input, "colours", obj.colours.size(), rows));
  if (normals.empty() && !obj.normals.empty() && obj.faces.ends.empty())
    table.warnings.push_back(whyLeftOut(input, "normals", obj.normals.size(), rows));
  nameFields(input, options, table.fields);
  addFaces(std::move(obj.faces), table);
  scaleColoursToBytes(table);
  return table;
}

} // namespace vsa_pcl::io
