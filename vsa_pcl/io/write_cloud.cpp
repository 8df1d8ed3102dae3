// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/io/las/write_las.h>
#include <vsa_pcl/io/pcd/pcd_header.h>
#include <vsa_pcl/io/ply/ply_camera.h>
#include <vsa_pcl/io/ply/ply_header.h>
#include <vsa_pcl/io/table/output_fields.h>
#include <vsa_pcl/io/write_cloud.h>

#include <algorithm>

namespace vsa_pcl::io {
namespace {

/// Rows are assembled in batches that fit in the cache.
constexpr std::size_t batch_bytes = std::size_t{1} << 18;

/// Merges the transfers of adjacent bytes that need no conversion into single copies.
std::vector<Transfer>
joinCopies(const std::vector<Transfer>& transfers)
{
  std::vector<Transfer> joined;
  for (const Transfer& next : transfers) {
    if (next.from_type != next.to_type) {
      joined.push_back(next);
      continue;
    }
    const std::size_t bytes = next.count * sizeOf(next.from_type);
    Transfer* last = joined.empty() ? nullptr : &joined.back();
    if (last && last->from_type == last->to_type &&
        last->from_offset + last->count == next.from_offset &&
        last->to_offset + last->count == next.to_offset)
      last->count += bytes;
    else
      joined.push_back(
          {Scalar::UInt8, Scalar::UInt8, next.from_offset, next.to_offset, bytes});
  }
  return joined;
}

/// Applies a transfer from joinCopies, which either copies bytes or converts one value.
void
apply(const Transfer& transfer, const char* from_row, char* to_row)
{
  const char* from = from_row + transfer.from_offset;
  char* to = to_row + transfer.to_offset;
  if (transfer.from_type == transfer.to_type)
    std::memcpy(to, from, transfer.count);
  else
    withType(transfer.to_type, [&](auto zero) {
      store(static_cast<decltype(zero)>(loadAsDouble(transfer.from_type, from)), to);
    });
}

void
writeRows(std::ostream& stream,
          const Table& table,
          const AddedFields& added,
          const OutputFields& output)
{
  const std::vector<Transfer> transfers = joinCopies(output.transfers);
  const std::size_t row_bytes = output.table.row_bytes;
  const std::size_t added_offset = row_bytes - added.size() * sizeof(std::uint32_t);
  const std::size_t batch_rows = batch_bytes / row_bytes + 1;
  std::vector<char> batch(batch_rows * row_bytes);
  for (std::size_t first = 0; first < table.size() && stream; first += batch_rows) {
    checkCancelled();
    const std::size_t rows = std::min(batch_rows, table.size() - first);
    for (std::size_t i = 0; i < rows; ++i) {
      char* row = &batch[i * row_bytes];
      for (const Transfer& transfer : transfers)
        apply(transfer, table.row(first + i), row);
      for (std::size_t f = 0; f < added.size(); ++f)
        store(added[f].values[first + i],
              row + added_offset + f * sizeof(std::uint32_t));
    }
    stream.write(batch.data(), static_cast<std::streamsize>(rows * row_bytes));
  }
}

bool
needsCamera(const Table& table)
{
  return table.viewpoint != default_viewpoint;
}

std::string
plyHeader(const Table& table)
{
  PlyHeader header;
  header.columns = table.width;
  header.rows = table.height;
  header.origin = table.origin;
  header.system = table.system;
  header.elements.push_back({"vertex", table.size(), {}});
  for (const Field& field : table.fields)
    header.elements.back().properties.push_back({field.name, field.type, {}});
  if (needsCamera(table)) {
    header.elements.push_back({"camera", 1, {}});
    for (const char* name : camera_properties) // PCL reads them only as floats
      header.elements.back().properties.push_back({name, Scalar::Float, {}});
  }
  return toText(header);
}

void
writeCamera(std::ostream& stream, const Viewpoint& viewpoint)
{
  for (const double value : cameraOf(viewpoint))
    writeBinary(stream, static_cast<float>(value));
}

RenamedFields
writeForPcl(std::ostream& stream,
            CloudFormat format,
            const Table& table,
            const AddedFields& added)
{
  const bool is_ply = format == CloudFormat::Ply;
  OutputFields output = planOutputFields(table, format, added);
  output.table.system = table.system;
  stream << (is_ply ? plyHeader(output.table) : pcdHeader(output.table));
  writeRows(stream, table, added, output);
  if (is_ply && needsCamera(table))
    writeCamera(stream, table.viewpoint);
  return output.renamed;
}

} // namespace

bool
isLas(const std::filesystem::path& path)
{
  return extensionOf(path) == ".las" || extensionOf(path) == ".laz";
}

bool
isCloudOutput(const std::filesystem::path& path)
{
  const std::string extension = extensionOf(path);
  return extension == ".pcd" || extension == ".ply" || isLas(path);
}

RenamedFields
writeLabeledCloud(std::ostream& stream,
                  const std::filesystem::path& name,
                  const Table& table,
                  const AddedFields& added)
{
  if (!isCloudOutput(name))
    throw FileError(name.string() +
                    ": a labelled cloud is written as .pcd, .ply, .las or .laz");
  for (const AddedField& field : added)
    if (field.values.size() != table.size())
      throw std::invalid_argument("A labelled cloud needs one " + field.name +
                                  " per row");
  const std::string extension = extensionOf(name);
  if (isLas(name))
    return las::write(stream, name.string(), table, added);
  return writeForPcl(
      stream, extension == ".ply" ? CloudFormat::Ply : CloudFormat::Pcd, table, added);
}

RenamedFields
writeLabeledCloud(OutputFile& file, const Table& table, const AddedFields& added)
{
  RenamedFields renamed = writeLabeledCloud(file.stream(), file.path(), table, added);
  file.close();
  return renamed;
}

} // namespace vsa_pcl::io
