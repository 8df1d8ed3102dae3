// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/io/las/las_point.h>
#include <vsa_pcl/io/las/laz.h>
#include <vsa_pcl/io/las/laz_layout.h>
#include <vsa_pcl/io/stream/file_error.h>

#include <laszip_api.h>

#include <sstream>

namespace vsa_pcl::io::las {
namespace {

/// Owns a LASzip handle and the one point that it reads or writes.
class Codec {
public:
  /// `failure` starts the message of a FileError.
  explicit Codec(std::string failure) : failure_(std::move(failure))
  {
    if (laszip_create(&handle_) != 0)
      throw std::bad_alloc();
    laszip_get_point_pointer(handle_, &point_);
  }
  Codec(const Codec&) = delete;
  Codec&
  operator=(const Codec&) = delete;

  ~Codec()
  {
    laszip_close_reader(handle_); // Closing is harmless if not open
    laszip_close_writer(handle_);
    laszip_destroy(handle_);
  }

  template <typename Function, typename... Arguments>
  void
  call(Function function, Arguments&&... arguments)
  {
    if (function(handle_, std::forward<Arguments>(arguments)...) == 0)
      return;
    laszip_CHAR* error = nullptr;
    laszip_get_error(handle_, &error);
    throw FileError(failure_ + " (LASzip: " + inQuotes(error ? error : "") + ")");
  }

  void
  prepareToWrite(unsigned format, std::size_t point_bytes)
  {
    call(laszip_request_native_extension, true);
    call(laszip_set_point_type_and_size,
         static_cast<laszip_U8>(format),
         static_cast<laszip_U16>(point_bytes));
  }

  laszip_point&
  point()
  {
    return *point_;
  }

private:
  std::string failure_;
  laszip_POINTER handle_ = nullptr;
  laszip_point* point_ = nullptr;
};

/// The bytes of a wide point that LASzip holds in another form.
struct WideBytes {
  std::uint8_t returns;
  std::uint8_t flags;
  std::uint8_t classification;
};

/// Calls `copy(member, bytes)` for each part of a point, in the order of its record.
template <typename Copy>
void
forEachPart(unsigned format, laszip_point& point, WideBytes& wide, const Copy& copy)
{
  constexpr std::size_t common_bytes = 14;
  constexpr std::size_t narrow_bytes = 20;
  const auto whole = [&](auto& member) { copy(&member, sizeof member); };
  copy(&point, format < first_wide_format ? narrow_bytes : common_bytes);
  if (format >= first_wide_format) {
    whole(wide);
    whole(point.user_data);
    whole(point.extended_scan_angle);
    whole(point.point_source_ID);
  }
  const unsigned parts = parts_of_format[format];
  if ((parts & gps_time) != 0)
    whole(point.gps_time);
  if ((parts & rgb) != 0)
    copy(point.rgb, ((parts & infrared) != 0 ? 4 : 3) * sizeof point.rgb[0]);
  if ((parts & waveform) != 0)
    whole(point.wave_packet);
  if (point.num_extra_bytes > 0)
    copy(point.extra_bytes, point.num_extra_bytes);
}

void
toRecord(unsigned format, laszip_point& point, char* record)
{
  WideBytes wide{static_cast<std::uint8_t>(point.extended_return_number |
                                           point.extended_number_of_returns << 4),
                 static_cast<std::uint8_t>(point.extended_classification_flags |
                                           point.extended_scanner_channel << 4 |
                                           point.scan_direction_flag << 6 |
                                           point.edge_of_flight_line << 7),
                 point.extended_classification};
  forEachPart(format, point, wide, [&](const void* member, std::size_t bytes) {
    std::memcpy(record, member, bytes);
    record += bytes;
  });
}

void
fromRecord(unsigned format, const char* record, laszip_point& point)
{
  WideBytes wide{};
  forEachPart(format, point, wide, [&](void* member, std::size_t bytes) {
    std::memcpy(member, record, bytes);
    record += bytes;
  });
  if (format < first_wide_format)
    return;
  point.extended_point_type = 1;
  point.extended_return_number = wide.returns & 15;
  point.extended_number_of_returns = wide.returns >> 4;
  point.extended_classification_flags = wide.flags & 15;
  point.extended_scanner_channel = wide.flags >> 4 & 3;
  point.scan_direction_flag = wide.flags >> 6 & 1;
  point.edge_of_flight_line = wide.flags >> 7;
  point.extended_classification = wide.classification;
  // LASzip refuses a point whose narrow flags differ from these.
  point.synthetic_flag = wide.flags & 1;
  point.keypoint_flag = wide.flags >> 1 & 1;
  point.withheld_flag = wide.flags >> 2 & 1;
}

} // namespace

bool
canCompress()
{
  return true;
}

void
readCompressed(Input& input,
               const File& file,
               const std::function<void(const char*)>& take)
{
  std::string bytes = makeBareHead(input, file);
  bytes.resize(bytes.size() + input.remaining());
  input.read(bytes.data() + file.head.size(), input.remaining());
  const PointsEnd end = prepareChunks(input, file, bytes);
  std::istringstream stream(bytes);
  std::string().swap(bytes);

  const std::string damaged =
      input.name() + ": the compressed points are damaged, or their count is wrong";
  Codec codec(damaged);
  laszip_BOOL is_compressed = 0;
  codec.call(laszip_open_reader_stream, stream, &is_compressed);
  if (standardBytes(file.pointFormat()) + codec.point().num_extra_bytes !=
      file.pointBytes())
    throw FileError(damaged);
  std::vector<char> record(file.pointBytes());
  for (std::size_t point = 0; point < file.points; ++point) {
    checkCancelled(point);
    codec.call(laszip_read_point);
    toRecord(file.pointFormat(), codec.point(), record.data());
    take(record.data());
  }
  // LAZ has no checksum, but a decoder that lost its way seldom stops at the
  // right byte.
  if (const auto at = static_cast<std::size_t>(stream.tellg());
      at < end.earliest || at > end.latest)
    throw FileError(damaged);
}

std::string
makeLaszipRecord(const std::string& name, unsigned format, std::size_t point_bytes)
{
  Codec codec(name + ": its points can't be compressed");
  codec.prepareToWrite(format, point_bytes);
  laszip_U8* record = nullptr; // The codec owns it
  laszip_U32 bytes = 0;
  codec.call(laszip_create_laszip_vlr, &record, &bytes);
  return {record, record + bytes};
}

void
writeCompressed(std::ostream& stream,
                const std::string& name,
                unsigned format,
                std::size_t point_bytes,
                std::size_t points,
                const std::function<const char*(std::size_t)>& point_at)
{
  constexpr laszip_BOOL compress = 1;
  constexpr laszip_BOOL without_header = 1;
  Codec codec(name + ": writing failed");
  codec.prepareToWrite(format, point_bytes);
  codec.call(laszip_open_writer_stream, stream, compress, without_header);
  for (std::size_t row = 0; row < points; ++row) {
    checkCancelled(row);
    fromRecord(format, point_at(row), codec.point());
    codec.call(laszip_write_point);
  }
  codec.call(laszip_close_writer);
}

} // namespace vsa_pcl::io::las
