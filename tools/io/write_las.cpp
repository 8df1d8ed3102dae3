// SPDX-License-Identifier: BSD-3-Clause
#include <tools/io/las_file.h>
#include <tools/io/las_point.h>
#include <tools/io/output_file.h>
#include <tools/io/write_las.h>

#include <algorithm>

namespace vsa_pcl::io {
namespace {

using namespace las;

using Label = std::uint32_t;
constexpr unsigned label_type = 5;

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

/// The name, or else the first with a number after it that no descriptor has.
std::string
freeName(const std::vector<std::string>& descriptors, const std::string& wanted)
{
  std::string name = wanted;
  const auto has_it = [&](const std::string& d) {
    return descriptor::name.in(d) == name;
  };
  for (int number = 2; std::any_of(descriptors.begin(), descriptors.end(), has_it);
       ++number)
    name = wanted + "_" + std::to_string(number);
  return name;
}

/// Returns the new name of the first that was called `label`. Many programs ignore the
/// letter case of these names.
std::optional<std::string>
makeWayForLabel(std::vector<std::string>& descriptors)
{
  std::optional<std::string> first;
  for (std::string& bytes : descriptors)
    if (lowerCase(descriptor::name.in(bytes)) == "label") {
      const std::string name = freeName(descriptors, "input_label");
      descriptor::name.set(bytes, name);
      first = first.value_or(name);
    }
  return first;
}

/// The record that tells of these dimensions, of any bytes after them, and of the
/// label.
std::string
makeExtraBytesRecord(const File& file, std::vector<std::string> descriptors)
{
  for (std::size_t left = undescribedBytes(file); left > 0;) {
    const std::size_t bytes = std::min<std::size_t>(left, UINT8_MAX);
    descriptors.push_back(
        makeDescriptor(freeName(descriptors, "extra_bytes"), 0, bytes, ""));
    left -= bytes;
  }
  descriptors.push_back(makeDescriptor("label", label_type, 0, "Planar region, or 0"));

  std::string bytes(record::head_bytes, '\0');
  if (header::minor_version.in(file.head) == 0)
    record::signature.set(bytes, record::first_version_signature);
  record::user.set(bytes, record::extra_bytes_user);
  record::id.set(bytes, record::extra_bytes_id);
  record::length.set(bytes, descriptors.size() * descriptor::bytes);
  for (const std::string& descriptor : descriptors)
    bytes += descriptor;
  return bytes;
}

/// The head and the tail with this record in place of their own on extra bytes, and
/// with a header that fits the longer points.
std::pair<std::string, std::string>
wrapAround(const File& file, const std::string& extra_bytes)
{
  std::string head = file.head;
  std::string tail = file.tail;
  head.insert(file.records_end, extra_bytes);
  header::records.set(head, header::records.in(head) + 1);
  const std::vector<File::Span>& old = file.extra_bytes_records;
  for (auto span = old.rbegin(); span != old.rend(); ++span)
    if (span->start < file.head.size()) {
      head.erase(span->start, span->bytes);
      header::records.set(head, header::records.in(head)-1);
    }
    else {
      tail.erase(span->start - file.tailStart(), span->bytes);
      header::extended_records.set(head, header::extended_records.in(head)-1);
    }

  // Stray bytes that happen to fill whole points would be taken for some.
  const std::size_t strays = file.strayBytes().size();
  const std::size_t padding =
      strays > 0 && strays % (file.pointBytes() + sizeof(Label)) == 0 ? 1 : 0;
  tail.insert(strays, padding, '\0');

  header::points_start.set(head, head.size());
  header::point_bytes.set(head, file.pointBytes() + sizeof(Label));
  for (const auto& slot : {header::waveforms_start, header::extended_records_start})
    if (file.has(slot) && slot.in(file.head) >= file.tailStart()) {
      std::size_t start = slot.in(file.head) + extra_bytes.size() +
                          file.points * sizeof(Label) + padding;
      for (const File::Span& span : old)
        start -= span.start < slot.in(file.head) ? span.bytes : 0;
      slot.set(head, start);
    }
  return {std::move(head), std::move(tail)};
}

} // namespace

std::optional<std::string>
writeLas(std::ostream& stream,
         const std::string& name,
         const Table& table,
         const std::vector<Label>& labels)
{
  if (!table.las)
    throw FileError(name + ": only a LAS file can be written back as LAS");
  const File& file = *table.las;
  std::vector<std::string> descriptors = file.descriptors;
  std::optional<std::string> old_label = makeWayForLabel(descriptors);
  const std::string extra_bytes = makeExtraBytesRecord(file, std::move(descriptors));
  const auto [head, tail] = wrapAround(file, extra_bytes);
  if (extra_bytes.size() > record::head_bytes + UINT16_MAX ||
      file.pointBytes() + sizeof(Label) > UINT16_MAX || head.size() > UINT32_MAX)
    throw FileError(name + ": LAS has no room for one more dimension in these points; "
                           "write .pcd or .ply");

  stream << head;
  for (std::size_t row = 0; row < table.size() && stream; ++row) {
    stream.write(table.row(row), static_cast<std::streamsize>(file.pointBytes()));
    writeBinary(stream, labels[row]);
  }
  stream << tail;
  return old_label;
}

} // namespace vsa_pcl::io
