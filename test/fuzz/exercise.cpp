// SPDX-License-Identifier: BSD-3-Clause
#include <test/fuzz/exercise.h>
#include <vsa_pcl/io/classes.h>
#include <vsa_pcl/io/read_cloud.h>
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/geometry.h>
#include <vsa_pcl/io/table/sample_faces.h>
#include <vsa_pcl/io/write_cloud.h>

#include <sstream>

namespace vsa_pcl::io::test {
namespace {

constexpr std::uint32_t label = 7;

/// A text column may be written as floats that round back to its values.
bool
isSame(double read, double written)
{
  return read == written || static_cast<float>(read) == written ||
         (std::isnan(read) && std::isnan(written));
}

std::string
compare(const Table& input, const Table& output)
{
  if (output.size() != input.size() || output.fields.back().name != "label")
    return "the rows or the label are lost";
  if (output.system.isMixed() != input.system.isMixed())
    return "the units are lost";
  const Geometry before(input);
  const Geometry after(output);
  for (std::size_t row = 0; row < input.size(); ++row) {
    if (before.hasNormals())
      before.normal(row);
    if (!before.point(row).binaryExpr(after.point(row), &isSame).all() ||
        output.value(row, output.fields.back()) != label)
      return "a point has moved, or has a wrong label";
  }
  return {};
}

std::string
writeAndRead(const Table& table, const std::string& name)
{
  std::stringstream stream;
  try {
    writeLabeledCloud(stream,
                      name,
                      table,
                      {labelField(std::vector<std::uint32_t>(table.size(), label))});
  } catch (const FileError&) {
    return {};
  }
  try {
    return compare(table, readCloud(stream, name));
  } catch (const FileError& error) {
    const std::string cause = error.what();
    // With the label, and with the arrays that PLY splits, there may be too
    // many fields.
    return cause.find("than the limit") == std::string::npos
               ? "our own file is refused: " + cause
               : "";
  }
}

std::string
sample(const Table& mesh)
{
  constexpr std::size_t count = 20;
  hasBareFaces(mesh);
  try {
    return sampleFaces(mesh, count, "").size() == count ? "" : "samples are lost";
  } catch (const FileError&) {
    return {};
  }
}

} // namespace

std::string
exerciseReader(const std::string& name, const std::string& bytes)
{
  Table table;
  try {
    std::istringstream stream(bytes);
    table = readCloud(stream, name, {{}, DepthCamera{500, 500, 2, 2}});
  } catch (const FileError& error) {
    return startsWith(error.what(), name + ": ") ? ""
                                                 : "the refusal doesn't name the file";
  }
  if (table.size() == 0 || table.data.size() != table.size() * table.row_bytes)
    return "the table has a false size";
  readClassification(table);
  return sample(table) + writeAndRead(table, "b.pcd") + writeAndRead(table, "b.ply") +
         writeAndRead(table, "b.las") + writeAndRead(table, "b.laz");
}

} // namespace vsa_pcl::io::test
