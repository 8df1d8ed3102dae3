// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>

// The parts of a LAS file, by the ASPRS specification, versions 1.0 to 1.5.
namespace vsa_pcl::io::las {

/// A number at a fixed offset in a header, a record or a descriptor.
template <typename T>
struct Slot {
  std::size_t offset;

  T
  in(std::string_view bytes, std::size_t index = 0) const
  {
    return load<T>(bytes.data() + offset + index * sizeof(T));
  }

  void
  set(std::string& bytes, std::size_t value) const
  {
    store(static_cast<T>(value), bytes.data() + offset);
  }
};

/// Text at a fixed offset, padded with zeros.
struct TextSlot {
  std::size_t offset;
  std::size_t length;

  std::string_view
  in(std::string_view bytes) const
  {
    const std::string_view text = bytes.substr(offset, length);
    return trimmed(text.substr(0, text.find('\0')));
  }

  void
  set(std::string& bytes, std::string text) const
  {
    text.resize(length);
    bytes.replace(offset, length, text);
  }
};

namespace header {
constexpr Slot<std::uint16_t> encoding{6};
constexpr Slot<std::uint8_t> major_version{24};
constexpr Slot<std::uint8_t> minor_version{25};
constexpr Slot<std::uint16_t> bytes{94};
constexpr Slot<std::uint32_t> points_start{96};
constexpr Slot<std::uint32_t> records{100};
constexpr Slot<std::uint8_t> point_format{104};
/// LASzip marks compression by bit 7 of the point format. Old versions used bit 6.
constexpr unsigned compression_bits = 0xC0;
constexpr unsigned compressed = 0x80;
constexpr Slot<std::uint16_t> point_bytes{105};
constexpr Slot<std::uint32_t> legacy_points{107};
constexpr Slot<double> scales{131};
constexpr Slot<double> offsets{155};
constexpr Slot<std::uint64_t> waveforms_start{227};        ///< Since LAS 1.3
constexpr Slot<std::uint64_t> extended_records_start{235}; ///< Since LAS 1.4
constexpr Slot<std::uint32_t> extended_records{243};
constexpr Slot<std::uint64_t> points{247};
} // namespace header

struct RecordKind {
  std::string_view user;
  std::uint16_t id;
};

/// Variable-length records (VLRs) precede the points, and extended ones (EVLRs) follow.
namespace record {
constexpr std::size_t head_bytes = 54;
constexpr std::size_t extended_head_bytes = 60;
constexpr Slot<std::uint16_t> signature{0}; ///< Zero after version 1.0
constexpr std::uint16_t first_version_signature = 0xAABB;
constexpr TextSlot user{2, 16};
constexpr Slot<std::uint16_t> id{18};
constexpr Slot<std::uint16_t> length{20};
constexpr Slot<std::uint64_t> extended_length{20};
constexpr RecordKind extra_bytes{"LASF_Spec", 4}; ///< Holds the descriptors
constexpr RecordKind laszip{"laszip encoded", 22204};
} // namespace record

/// An extra bytes descriptor defines one extra dimension. The extra dimensions follow
/// the standard ones in each point record.
namespace descriptor {
constexpr std::size_t bytes = 192;
constexpr Slot<std::uint8_t> type{2};
constexpr Slot<std::uint8_t> options{3}; ///< For type 0, the number of bytes
constexpr TextSlot name{4, 32};
constexpr Slot<double> scales{112};
constexpr Slot<double> offsets{136};
constexpr TextSlot description{160, 32};
} // namespace descriptor

/// Everything in a LAS file except its point records.
struct File {
  /// Where a record lies in the file.
  struct Record {
    std::size_t start;
    std::size_t bytes;
  };

  std::string head; ///< The bytes before the points
  std::string tail; ///< The bytes after the points
  std::size_t points = 0;
  std::size_t stored_bytes = 0; ///< The size of the point data, as stored
  std::size_t records_end = 0;  ///< The offset at which the VLRs end
  std::vector<Record> records;
  std::vector<std::string> descriptors;

  unsigned
  pointFormat() const
  {
    return header::point_format.in(head) & ~header::compression_bits;
  }

  bool
  isCompressed() const
  {
    return header::point_format.in(head) != pointFormat();
  }

  std::size_t
  pointBytes() const
  {
    return header::point_bytes.in(head);
  }

  std::size_t
  tailStart() const
  {
    return head.size() + stored_bytes;
  }

  std::string_view
  bytesOf(const Record& record) const;

  bool
  isOfKind(const Record& record, const RecordKind& kind) const;

  /// Returns the content of the last record of this kind, or an empty view.
  std::string_view
  contentOf(const RecordKind& kind) const;

  /// Returns whether the header has this field. Some files have a shorter header than
  /// their version prescribes.
  bool
  has(const Slot<std::uint64_t>& slot) const;

  /// Returns the bytes between the last point and the records that follow, unless they
  /// are all zero.
  std::string_view
  trailingBytes() const;
};

/// Reads and checks everything but the points, and leaves the input at the first point.
/// On return, an uncompressed file is known to hold as many points as its header says.
File
readFile(Input& input, std::vector<std::string>& warnings);

} // namespace vsa_pcl::io::las
