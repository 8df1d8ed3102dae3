// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/las_file.h>
#include <vsa_pcl/io/las/las_point.h>
#include <vsa_pcl/io/las/laz.h>
#include <vsa_pcl/io/las/write_las.h>
#include <vsa_pcl/io/stream/output_file.h>

#include <algorithm>
#include <set>

namespace vsa_pcl::io::las {
namespace {

constexpr unsigned uint32_type = 5;
constexpr unsigned float_type = 9;
constexpr std::size_t added_bytes = sizeof(std::uint32_t);

std::string
makeDescriptor(const std::string& name,
               unsigned type,
               std::size_t options,
               const char* description)
{
  std::string bytes(descriptor::bytes, '\0');
  descriptor::type.set(bytes, type);
  descriptor::options.set(bytes, options);
  descriptor::name.set(bytes, name);
  descriptor::description.set(bytes, description);
  return bytes;
}

/// Returns the name, with the first number appended that makes it unique if need be.
std::string
freeName(const std::vector<std::string>& descriptors, const std::string& wanted)
{
  std::set<std::string_view> taken;
  for (const std::string& bytes : descriptors)
    taken.insert(descriptor::name.in(bytes));
  std::string name = wanted;
  for (int number = 2; taken.count(name) > 0; ++number)
    name = wanted + "_" + std::to_string(number);
  return name;
}

/// Renames the descriptors that have the name of an added field. Letter case is
/// ignored, as many programs ignore it.
RenamedFields
makeWay(std::vector<std::string>& descriptors, const AddedFields& added)
{
  RenamedFields renamed;
  for (std::string& bytes : descriptors)
    for (const AddedField& field : added)
      if (lowerCase(descriptor::name.in(bytes)) == field.name) {
        renamed.push_back({field.name, freeName(descriptors, "input_" + field.name)});
        descriptor::name.set(bytes, renamed.back().kept_as);
      }
  return renamed;
}

std::string
makeRecord(const File& file, const RecordKind& kind, const std::string& content)
{
  std::string bytes(record::head_bytes, '\0');
  if (header::minor_version.in(file.head) == 0)
    record::signature.set(bytes, record::first_version_signature);
  record::user.set(bytes, std::string(kind.user));
  record::id.set(bytes, kind.id);
  record::length.set(bytes, content.size());
  return bytes + content;
}

/// Splits each descriptor of untyped bytes into descriptors of at most 7 bytes. Their
/// count is stored in the options byte, where laspy takes 8 and 16 for the flags of a
/// scale and an offset. Descriptors stay whole once the VLR has no room for more.
void
splitUntypedDescriptors(std::vector<std::string>& descriptors)
{
  constexpr std::size_t max_bytes = 7;
  constexpr std::size_t max_descriptors = UINT16_MAX / descriptor::bytes;
  constexpr std::size_t max_stem = descriptor::name.length - 4; // Room for "_341"
  for (std::size_t i = 0; i < descriptors.size(); ++i) {
    if (descriptor::type.in(descriptors[i]) != 0)
      continue;
    const std::string stem(descriptor::name.in(descriptors[i]).substr(0, max_stem));
    for (; descriptor::options.in(descriptors[i]) > max_bytes &&
           descriptors.size() < max_descriptors;
         ++i) {
      const std::size_t rest = descriptor::options.in(descriptors[i]) - max_bytes;
      descriptor::options.set(descriptors[i], max_bytes);
      descriptors.insert(descriptors.begin() + static_cast<std::ptrdiff_t>(i + 1),
                         makeDescriptor(freeName(descriptors, stem), 0, rest, ""));
    }
  }
}

/// Returns the Extra Bytes VLR for these dimensions, any undescribed bytes after them,
/// and the added fields.
std::string
makeExtraBytesRecord(const File& file,
                     std::vector<std::string> descriptors,
                     const AddedFields& added)
{
  for (std::size_t left = undescribedBytes(file); left > 0;) {
    const std::size_t bytes = std::min<std::size_t>(left, UINT8_MAX);
    descriptors.push_back(
        makeDescriptor(freeName(descriptors, "extra_bytes"), 0, bytes, ""));
    left -= bytes;
  }
  for (const AddedField& field : added)
    descriptors.push_back(
        makeDescriptor(field.name,
                       field.type == Scalar::Float ? float_type : uint32_type,
                       0,
                       field.description));
  splitUntypedDescriptors(descriptors);
  std::string content;
  for (const std::string& descriptor : descriptors)
    content += descriptor;
  return makeRecord(file, record::extra_bytes, content);
}

/// Returns whether a record describes the points' bytes as they no longer are.
bool
isOutdated(const File& file, const File::Record& old, bool points_grow)
{
  return (points_grow && file.isOfKind(old, record::extra_bytes)) ||
         file.isOfKind(old, record::laszip) ||
         record::user.in(file.bytesOf(old)) == "copc"; // An index of compressed chunks
}

/// Returns the head and the tail with the added records in place of the outdated ones.
/// The header is updated for points of `point_bytes` each that fill `stored_bytes`.
std::pair<std::string, std::string>
wrapAround(const File& file,
           const std::vector<std::string>& added,
           std::size_t point_bytes,
           std::size_t stored_bytes)
{
  std::string head = file.head;
  std::string tail = file.tail;
  for (auto next = added.rbegin(); next != added.rend(); ++next)
    head.insert(file.records_end, *next);
  header::records.set(head, header::records.in(head) + added.size());
  std::vector<File::Record> outdated;
  std::copy_if(file.records.rbegin(),
               file.records.rend(),
               std::back_inserter(outdated),
               [&](const File::Record& old) {
                 return isOutdated(file, old, point_bytes > file.pointBytes());
               });
  for (const auto& [start, bytes] : outdated)
    if (start < file.head.size()) {
      head.erase(start, bytes);
      header::records.set(head, header::records.in(head)-1);
    }
    else {
      tail.erase(start - file.tailStart(), bytes);
      header::extended_records.set(head, header::extended_records.in(head)-1);
    }

  // Trailing bytes that happen to fill whole point records would be read as points.
  const std::size_t trailing = file.trailingBytes().size();
  const std::size_t padding = trailing > 0 && trailing % point_bytes == 0 ? 1 : 0;
  tail.insert(trailing, padding, '\0');

  header::points_start.set(head, head.size());
  header::point_bytes.set(head, point_bytes);
  for (const auto& slot : {header::waveforms_start, header::extended_records_start})
    if (file.has(slot) && slot.in(file.head) >= file.tailStart()) {
      std::size_t place = slot.in(file.head) - file.tailStart() + padding;
      for (const auto& [start, bytes] : outdated)
        place -= start >= file.tailStart() && start < slot.in(file.head) ? bytes : 0;
      slot.set(head, head.size() + stored_bytes + place);
    }
    else if (file.has(slot) && file.isCompressed()) // It would point into the points
      slot.set(head, 0);
  return {std::move(head), std::move(tail)};
}

/// Returns the Extra Bytes VLR that includes the added fields, and what made way.
std::pair<std::string, RenamedFields>
describeFields(const File& file, const std::string& name, const AddedFields& added)
{
  std::vector<std::string> descriptors = file.descriptors;
  RenamedFields renamed = makeWay(descriptors, added);
  std::string bytes = makeExtraBytesRecord(file, std::move(descriptors), added);
  if (bytes.size() > record::head_bytes + UINT16_MAX ||
      file.pointBytes() + added.size() * added_bytes > UINT16_MAX ||
      file.head.size() > UINT32_MAX - 2 * UINT16_MAX)
    throw FileError(name + ": LAS has no room for one more dimension in these points; "
                           "write .pcd or .ply");
  return {std::move(bytes), std::move(renamed)};
}

} // namespace

std::pair<std::string, std::string>
wrapLabelled(const File& file, const std::string& name)
{
  auto parts = wrapAround(file,
                          {describeFields(file, name, {labelField({})}).first},
                          file.pointBytes() + added_bytes,
                          file.points * (file.pointBytes() + added_bytes));
  header::point_format.set(parts.first, file.pointFormat());
  return parts;
}

std::pair<std::string, std::string>
wrapRecoded(const File& file,
            const std::string& laszip_record,
            std::size_t points,
            std::size_t stored_bytes)
{
  std::vector<std::string> added;
  if (!laszip_record.empty())
    added.push_back(makeRecord(file, record::laszip, laszip_record));
  auto parts = wrapAround(file, added, file.pointBytes(), stored_bytes);
  header::point_format.set(
      parts.first, file.pointFormat() | (added.empty() ? 0 : header::compressed));
  if (points != file.points) {
    header::legacy_points.set(parts.first, points);
    if (file.has(header::points))
      header::points.set(parts.first, points);
  }
  return parts;
}

RenamedFields
write(std::ostream& stream,
      const std::string& name,
      const Table& table,
      const AddedFields& fields)
{
  if (!table.las)
    throw FileError(name + ": only a LAS or LAZ file can be written back as one");
  const File& file = *table.las;
  const bool compress = extensionOf(name) == ".laz";
  const std::size_t point_bytes = file.pointBytes() + fields.size() * added_bytes;
  auto [described, renamed] = describeFields(file, name, fields);
  std::vector<std::string> added{std::move(described)};
  if (compress)
    added.push_back(makeLaszipRecord(name, file.pointFormat(), point_bytes));

  std::vector<char> point(point_bytes);
  const auto point_at = [&](std::size_t row) {
    std::memcpy(point.data(), table.row(row), file.pointBytes());
    for (std::size_t f = 0; f < fields.size(); ++f)
      store(fields[f].values[row], point.data() + file.pointBytes() + f * added_bytes);
    return point.data();
  };
  // The header says where the points end, so it is written again after them.
  const std::size_t head_bytes = wrapAround(file, added, point_bytes, 0).first.size();
  stream << std::string(head_bytes, '\0');
  if (compress)
    writeCompressed(
        stream, name, file.pointFormat(), point_bytes, table.size(), point_at);
  else
    for (std::size_t row = 0; row < table.size() && stream; ++row)
      stream.write(point_at(row), static_cast<std::streamsize>(point_bytes));
  const std::streamoff end = stream.seekp(0, std::ios::end).tellp();
  auto [head, tail] =
      wrapAround(file, added, point_bytes, static_cast<std::size_t>(end) - head_bytes);
  header::point_format.set(head,
                           file.pointFormat() | (compress ? header::compressed : 0));
  stream << tail;
  stream.seekp(0) << head;
  return renamed;
}

} // namespace vsa_pcl::io::las
