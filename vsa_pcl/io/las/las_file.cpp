// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/las_file.h>
#include <vsa_pcl/io/las/las_point.h>
#include <vsa_pcl/io/readers.h>

#include <cmath>

namespace vsa_pcl::io::las {
namespace {

constexpr std::size_t min_header_bytes = 227;
constexpr unsigned newest_minor_version = 5;

void
append(std::string& bytes, Input& input, std::size_t count)
{
  if (count > input.remaining())
    input.failAtByte("the file ends before its points start: it is cut short");
  bytes.resize(bytes.size() + count);
  input.read(bytes.data() + bytes.size() - count, count);
}

void
checkPointFormat(const Input& input, std::string_view head)
{
  const unsigned format = header::point_format.in(head) & ~header::compression_bits;
  if (format > last_point_format)
    input.failAtByte(header::point_format.offset,
                     "point format " + std::to_string(format) +
                         " is not one of 0 to 10");
  if (header::point_bytes.in(head) < standardBytes(format))
    input.failAtByte(header::point_bytes.offset,
                     std::to_string(header::point_bytes.in(head)) +
                         " bytes are too few for a point of format " +
                         std::to_string(format));
  for (std::size_t axis = 0; axis < 3; ++axis)
    if (!std::isnormal(header::scales.in(head, axis)) ||
        !std::isfinite(header::offsets.in(head, axis)))
      input.failAtByte(header::scales.offset,
                       "a scale of the coordinates is zero, or a scale or an offset is "
                       "not finite");
}

std::string
readHead(Input& input)
{
  constexpr std::string_view signature = "LASF";
  std::string head;
  append(head, input, std::min(signature.size(), input.remaining()));
  if (head != signature)
    input.failAtByte(0, "it is not a LAS file, which starts with LASF");
  append(head, input, min_header_bytes - head.size());
  if (header::major_version.in(head) != 1 ||
      header::minor_version.in(head) > newest_minor_version)
    input.failAtByte(header::major_version.offset,
                     "LAS " + std::to_string(header::major_version.in(head)) + "." +
                         std::to_string(header::minor_version.in(head)) +
                         " is not one of the versions 1.0 to 1.5");
  checkPointFormat(input, head);
  if (header::bytes.in(head) < min_header_bytes ||
      header::bytes.in(head) > header::points_start.in(head))
    input.failAtByte(header::bytes.offset,
                     "the header is too short, or the points start within it");
  append(head, input, header::points_start.in(head)-head.size());
  return head;
}

/// Registers `count` VLRs or EVLRs from byte `start` on, with any extra bytes
/// descriptors in them. Returns the offset of their end.
std::size_t
scanRecords(const Input& input,
            File& file,
            std::size_t start,
            std::size_t count,
            bool are_extended)
{
  const std::string_view part = are_extended ? file.tail : file.head;
  const std::size_t base = are_extended ? file.tailStart() : 0;
  const std::size_t head_bytes =
      are_extended ? record::extended_head_bytes : record::head_bytes;
  for (; count > 0; --count) {
    const std::string_view rest = part.substr(std::min(start - base, part.size()));
    const std::size_t length = rest.size() < head_bytes ? 0
                               : are_extended ? record::extended_length.in(rest)
                                              : record::length.in(rest);
    if (rest.size() < head_bytes || length > rest.size() - head_bytes)
      input.failAtByte(start,
                       "a variable-length record does not fit: the file is cut short, "
                       "or a count or a length is wrong");
    file.records.push_back({start, head_bytes + length});
    if (file.isOfKind(file.records.back(), record::extra_bytes))
      for (std::size_t d = 0; d < length / descriptor::bytes; ++d)
        file.descriptors.emplace_back(
            rest.substr(head_bytes + d * descriptor::bytes, descriptor::bytes));
    start += head_bytes + length;
  }
  return start;
}

/// Checks for bytes between the last point and the next part of the file. A whole
/// number of points there means that the point count is wrong.
void
checkGap(const Input& input, const File& file, std::vector<std::string>& warnings)
{
  const std::string_view gap = file.trailingBytes();
  if (gap.size() < file.pointBytes())
    return;
  if (gap.size() % file.pointBytes() == 0)
    input.failAtByte(file.tailStart(),
                     "the header promises " + std::to_string(file.points) +
                         " points, but " +
                         std::to_string(file.points + gap.size() / file.pointBytes()) +
                         " follow: the count is wrong");
  warnings.push_back(input.name() + ": the " + std::to_string(gap.size()) +
                     " bytes after its last point are not understood");
}

/// Some programs drop the extra bytes and keep their descriptors.
void
dropInvalidDescriptors(const Input& input,
                       File& file,
                       std::vector<std::string>& warnings)
{
  std::size_t bytes = standardBytes(file.pointFormat());
  for (auto d = file.descriptors.begin(); d != file.descriptors.end(); ++d) {
    const std::optional<Field> field = describedField(*d);
    if (!field || (bytes += field->bytes()) > file.pointBytes()) {
      warnings.push_back(input.name() + ": the extra dimension " +
                         inQuotes(descriptor::name.in(*d)) +
                         " has no known type or is not in the points; it and any later "
                         "ones lose their names");
      file.descriptors.erase(d, file.descriptors.end());
      return;
    }
  }
}

/// Returns the size of the point data. Compressed points extend to the first EVLR or to
/// the end of the file.
std::size_t
findStoredBytes(const Input& input, const File& file)
{
  if (!file.isCompressed()) {
    input.expectItems(file.points, file.pointBytes(), "points");
    return file.points * file.pointBytes();
  }
  if (!file.has(header::points) || header::extended_records.in(file.head) == 0)
    return input.remaining();
  return std::min<std::size_t>(input.remaining(),
                               header::extended_records_start.in(file.head) -
                                   file.head.size());
}

} // namespace

std::string_view
File::bytesOf(const Record& record) const
{
  return record.start < head.size()
             ? std::string_view(head).substr(record.start, record.bytes)
             : std::string_view(tail).substr(record.start - tailStart(), record.bytes);
}

bool
File::isOfKind(const Record& record, const RecordKind& kind) const
{
  return record::user.in(bytesOf(record)) == kind.user &&
         record::id.in(bytesOf(record)) == kind.id;
}

std::string_view
File::contentOf(const RecordKind& kind) const
{
  for (auto last = records.rbegin(); last != records.rend(); ++last)
    if (isOfKind(*last, kind))
      return bytesOf(*last).substr(
          last->start < head.size() ? record::head_bytes : record::extended_head_bytes);
  return {};
}

bool
File::has(const Slot<std::uint64_t>& slot) const
{
  const bool is_since_1_3 = slot.offset == header::waveforms_start.offset;
  const std::size_t end =
      (is_since_1_3 ? slot : header::points).offset + sizeof(std::uint64_t);
  return header::minor_version.in(head) >= (is_since_1_3 ? 3 : 4) &&
         header::bytes.in(head) >= end;
}

std::string_view
File::trailingBytes() const
{
  std::string_view gap = tail;
  for (const auto& slot : {header::waveforms_start, header::extended_records_start})
    if (has(slot) && slot.in(head) >= tailStart())
      gap = gap.substr(0, slot.in(head)-tailStart());
  return gap.find_first_not_of('\0') == std::string_view::npos ? "" : gap;
}

File
readFile(Input& input, std::vector<std::string>& warnings)
{
  File file;
  file.head = readHead(input);
  const std::string& head = file.head;
  file.records_end =
      scanRecords(input, file, header::bytes.in(head), header::records.in(head), false);
  const bool is_extended = file.has(header::points);
  file.points = is_extended && header::points.in(head) > 0
                    ? header::points.in(head)
                    : header::legacy_points.in(head);
  file.stored_bytes = findStoredBytes(input, file);

  input.seek(file.tailStart());
  append(file.tail, input, input.remaining());
  if (is_extended)
    scanRecords(input,
                file,
                header::extended_records_start.in(head),
                header::extended_records.in(head),
                true);
  checkGap(input, file, warnings);
  dropInvalidDescriptors(input, file, warnings);
  input.seek(head.size());
  checkPointCount(input, file.points);
  return file;
}

} // namespace vsa_pcl::io::las
