// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/table/sample_faces.h>

#include <algorithm>
#include <cerrno>
#include <fstream>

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
                  ": the extension is none of those that are read:" + known);
}

void
dropPadding(std::vector<Field>& fields)
{
  const auto is_padding = [](const Field& field) { return field.name == padding_name; };
  fields.erase(std::remove_if(fields.begin(), fields.end(), is_padding), fields.end());
}

/// The user's word comes first, and then the file's declaration and its fields' names.
void
settleUnits(const Input& input, const ReadOptions& options, Table& table)
{
  const auto [x, y, z] = *findCoordinates(table.fields);
  const std::vector<Field>& fields = table.fields;
  CoordinateSystem system = options.units;
  system.complete(table.system);
  if (!system.horizontal && fields[x].unit && fields[y].unit &&
      fields[x].unit->name() != fields[y].unit->name())
    table.warnings.push_back(input.name() + ": x is in " + fields[x].unit->name() +
                             " and y in " + fields[y].unit->name() +
                             ", but both are taken to be in the first");
  system.complete({fields[x].unit ? fields[x].unit : fields[y].unit, fields[z].unit});
  // Where z is in metres, x and y nearly always are.
  if (!system.horizontal && system.vertical && system.vertical->name() != metre.name())
    table.warnings.push_back(input.name() + ": z is in " + system.vertical->name() +
                             ", but it doesn't tell the unit of x and y; if that is "
                             "another, name both, as in -units m," +
                             system.vertical->name());
  table.system = system;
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
    settleUnits(input, options, table);
    if (options.samples > 0)
      return sampleFaces(table, options.samples, input.name());
    return table;
  } catch (const std::bad_alloc&) {
    input.failAtByte("there is not enough memory for the cloud");
  }
}

} // namespace vsa_pcl::io
