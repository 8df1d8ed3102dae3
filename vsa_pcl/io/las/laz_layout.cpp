// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/laz_layout.h>

namespace vsa_pcl::io::las {
namespace {

/// The layout of the LASzip VLR. Its items are the parts of a point record.
namespace packing {
constexpr Slot<std::uint16_t> compressor{0};
constexpr unsigned chunked = 2;
constexpr unsigned layered = 3;
constexpr Slot<std::uint32_t> chunk_points{12};
constexpr std::uint32_t varying = UINT32_MAX;
constexpr Slot<std::uint16_t> items{32};
constexpr std::size_t first_item = 34;
constexpr std::size_t item_bytes = 6;
constexpr Slot<std::uint16_t> item_type{0};
constexpr Slot<std::uint16_t> item_size{2};
constexpr Slot<std::uint16_t> item_version{4};
/// The item types from `point` on are compressed in layers.
enum ItemType : std::uint8_t {
  narrow_waveform = 9,
  point,
  colour_and_infrared = 12,
  extra_bytes = 14
};
} // namespace packing

std::string_view
packingOf(const Input& input, const File& file)
{
  const std::string_view content = file.contentOf(record::laszip);
  if (content.empty())
    input.fail("its points are marked as compressed, but it has no record of LASzip's");
  if (content.size() < packing::first_item ||
      content.size() !=
          packing::first_item + packing::item_bytes * packing::items.in(content))
    input.fail("LASzip's record is damaged");
  return content;
}

std::size_t
countLayers(std::string_view content)
{
  std::size_t layers = 0;
  for (std::size_t at = packing::first_item; at < content.size();
       at += packing::item_bytes) {
    const std::string_view item = content.substr(at);
    switch (packing::item_type.in(item)) {
    case packing::point:
      layers += 9;
      break;
    case packing::colour_and_infrared:
      layers += 2;
      break;
    case packing::extra_bytes:
      layers += packing::item_size.in(item);
      break;
    default:
      ++layers;
    }
  }
  return layers;
}

/// Counts the layered chunks in `bytes`. A chunk holds an uncompressed point, a point
/// count, the sizes of its layers, and the layers. Returns 0 unless the last chunk ends
/// exactly where `bytes` ends.
std::size_t
countLayeredChunks(const File& file, std::string_view content, std::string_view bytes)
{
  const Slot<std::uint32_t> layer_bytes{file.pointBytes() + sizeof(std::uint32_t)};
  const std::size_t layers = countLayers(content);
  std::size_t count = 0;
  for (; !bytes.empty(); ++count) {
    std::uint64_t size = layer_bytes.offset + layers * sizeof(std::uint32_t);
    for (std::size_t layer = 0; layer < layers && size <= bytes.size(); ++layer)
      size += layer_bytes.in(bytes, layer);
    if (size > bytes.size())
      return 0;
    bytes.remove_prefix(size);
  }
  return count;
}

/// lazrs labels the waveform item of point formats 4 and 5 as version 2, which LASzip
/// refuses. Only one coding exists, so the version is reset to 1.
std::string
withKnownVersions(std::string content)
{
  for (std::size_t at = packing::first_item; at < content.size();
       at += packing::item_bytes)
    if (const std::string_view item = std::string_view(content).substr(at);
        packing::item_type.in(item) == packing::narrow_waveform &&
        packing::item_version.in(item) == 2)
      store(std::uint16_t{1}, &content[at + packing::item_version.offset]);
  return content;
}

} // namespace

std::string
makeBareHead(const Input& input, const File& file)
{
  constexpr std::size_t header_bytes = 227; // LAS 1.2, which serves any format
  const std::string content = withKnownVersions(std::string(packingOf(input, file)));
  std::string head = file.head.substr(0, header_bytes);
  header::minor_version.set(head, 2);
  header::bytes.set(head, header_bytes);
  header::records.set(head, 1);
  header::legacy_points.set(head, file.points);
  std::string record_head(record::head_bytes, '\0');
  record::user.set(record_head, std::string(record::laszip.user));
  record::id.set(record_head, record::laszip.id);
  record::length.set(record_head, content.size());
  if (head.append(record_head).append(content).size() > file.head.size())
    input.fail("LASzip's record does not stand before the points");
  head.resize(file.head.size());
  return head;
}

PointsEnd
prepareChunks(const Input& input, const File& file, std::string& whole)
{
  constexpr Slot<std::int64_t> table_start{0};
  constexpr Slot<std::uint32_t> chunks{4};
  constexpr std::size_t word = 8;
  constexpr std::size_t empty_chunk = 4;
  const std::string_view bytes = whole;
  const std::string_view content = packingOf(input, file);
  if (packing::compressor.in(content) < packing::chunked)
    return {0, bytes.size()};

  std::int64_t start =
      file.stored_bytes < word ? 0 : table_start.in(bytes.substr(file.head.size()));
  if (start == -1) // A writer that can't seek puts it last
    start = table_start.in(bytes.substr(bytes.size() - word));
  const std::size_t first = file.head.size() + word;
  const auto place = static_cast<std::size_t>(start);
  if (place < first || place > bytes.size() - word ||
      chunks.in(bytes.substr(place)) > file.stored_bytes)
    input.failAtByte(file.head.size(),
                     "the compressed points have no end: the file is cut short or "
                     "damaged");

  // Where chunks vary in size, lazrs may end with an empty one.
  const std::uint64_t chunk_points = packing::chunk_points.in(content);
  if (packing::compressor.in(content) != packing::layered)
    return {place - (chunk_points == packing::varying ? empty_chunk : 0), place};
  const std::size_t count = std::min<std::size_t>(
      chunks.in(bytes.substr(place)),
      countLayeredChunks(file, content, bytes.substr(first, place - first)));
  if (count * chunk_points < file.points)
    input.fail("the compressed points are damaged, or their count is wrong");
  store(static_cast<std::uint32_t>(count), &whole[place + chunks.offset]);
  return {place, place};
}

} // namespace vsa_pcl::io::las
