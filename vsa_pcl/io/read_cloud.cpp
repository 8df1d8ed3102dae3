// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/settle_system.h>
#include <vsa_pcl/io/stream/encoding.h>
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/table/sample_faces.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <map>
#include <set>

namespace vsa_pcl::io {
namespace {

struct Format {
  std::string_view extension;
  Table (*read)(Input&, const ReadOptions&);
};

constexpr Format formats[] = {{".pcd", readPcd},
                              {".ply", readPly},
                              {".obj", readObj},
                              {".off", readOff},
                              {".stl", readStl},
                              {".las", readLas},
                              {".laz", readLas},
                              {".ptx", readPtx},
                              {".bin", readKitti},
                              {".png", readPng},
                              {".xyz", readText},
                              {".xyzn", readText},
                              {".xyzrgb", readText},
                              {".pts", readText},
                              {".asc", readText},
                              {".txt", readText},
                              {".dat", readText},
                              {".tsv", readText},
                              {".csv", readText}};

const Format&
formatOf(const std::filesystem::path& path)
{
  const std::string extension = extensionOf(path);
  std::string known;
  for (const Format& format : formats) {
    if (format.extension == extension)
      return format;
    known.append(" ").append(format.extension);
  }
  if (extension == ".e57")
    throw FileError(path.string() + ": E57 files are not read; " +
                    adviceToConvert(path));
  throw FileError(path.string() +
                  ": the extension is not one of the supported ones:" + known);
}

void
dropPadding(std::vector<Field>& fields)
{
  const auto is_padding = [](const Field& field) { return field.name == padding_name; };
  fields.erase(std::remove_if(fields.begin(), fields.end(), is_padding), fields.end());
}

/// Converts the names that are not UTF-8 from Windows-1252.
void
decodeNames(const Input& input, Table& table)
{
  std::string example;
  for (Field& field : table.fields)
    if (!isUtf8(field.name))
      example = field.name = fromWindows1252(field.name);
  if (!example.empty())
    table.warnings.push_back(input.name() +
                             ": names that are not UTF-8 are read as Windows-1252, as "
                             "in " +
                             inQuotes(example));
}

/// Appends _2, _3 and so on to each name that an earlier field has.
void
numberRepeatedNames(const Input& input, Table& table)
{
  std::set<std::string> taken;
  for (const Field& field : table.fields)
    taken.insert(field.name);
  std::map<std::string, int> last_numbers;
  for (Field& field : table.fields) {
    const auto [last, is_first] = last_numbers.emplace(field.name, 1);
    if (is_first)
      continue;
    const bool is_second = last->second == 1;
    do
      field.name = last->first + "_" + std::to_string(++last->second);
    while (!taken.insert(field.name).second);
    if (is_second)
      table.warnings.push_back(input.name() + ": several fields are named " +
                               inQuotes(last->first) +
                               "; the first keeps the name and its meaning, and the "
                               "next becomes " +
                               inQuotes(field.name));
  }
}

} // namespace

Table
readCloud(const std::filesystem::path& path, const ReadOptions& options)
{
  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  if (error)
    throw FileError(path.string() + ": cannot open it: " + error.message());
  if (!std::filesystem::is_regular_file(status))
    throw FileError(path.string() + ": it is a folder, a pipe or a device, not a file");
  std::ifstream stream(path, std::ios::binary);
  if (!stream)
    throw FileError(path.string() +
                    ": cannot open it: " + std::generic_category().message(errno));
  return readCloud(stream, path, options);
}

Table
readCloud(std::istream& stream,
          const std::filesystem::path& name,
          const ReadOptions& options)
{
  const Format& format = formatOf(name);
  Input input(stream, name.string());
  if (input.remaining() == 0)
    input.fail("the file is empty");
  try {
    Table table = format.read(input, options);
    dropPadding(table.fields);
    decodeNames(input, table);
    numberRepeatedNames(input, table);
    settleCoordinateSystem(input.name(), options, table);
    if (options.samples > 0)
      return sampleFaces(table, options.samples, input.name());
    return table;
  } catch (const std::bad_alloc&) {
    input.failAtByte("there is not enough memory for the cloud");
  }
}

} // namespace vsa_pcl::io
