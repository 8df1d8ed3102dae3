// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <test/io/helpers.h>

#include <map>

// LAS files, put together byte by byte.
namespace vsa_pcl::io::test {

using std::uint16_t;
using std::uint32_t;
using std::uint64_t;
using std::uint8_t;

inline std::string
padded(std::string text, std::size_t length)
{
  text.resize(length);
  return text;
}

inline std::string
withBytes(std::string file, std::size_t offset, const std::string& bytes)
{
  return file.replace(offset, bytes.size(), bytes);
}

/// `Length` is uint64_t for an extended record.
template <typename Length = uint16_t>
std::string
record(const char* user, uint16_t id, const std::string& content)
{
  return padded("", 2) + padded(user, 16) +
         bytesOf(id, static_cast<Length>(content.size())) + padded("", 32) + content;
}

inline std::string
descriptor(const char* name,
           uint8_t type,
           uint8_t options = 0,
           double scale = 0,
           double offset = 0)
{
  return padded(padded(padded(padded("", 2) + bytesOf(type, options) + name, 112) +
                           bytesOf(scale),
                       136) +
                    bytesOf(offset),
                192);
}

/// Two points, by the tables of the specification.
struct Las {
  std::string
  point(int x) const
  {
    std::string bytes = bytesOf(x, -2, 3, uint16_t{700});
    if (format < 6)
      bytes += bytesOf(
          uint8_t{0b10'011'010}, uint8_t{0b010'00110}, std::int8_t{-12}, uint8_t{9});
    else
      bytes += bytesOf(uint8_t{0x32},
                       uint8_t{0b10'00'0010},
                       uint8_t{6},
                       uint8_t{9},
                       std::int16_t{-2000});
    bytes += bytesOf(uint16_t{41});
    for (const auto& [formats, part] : parts)
      bytes += formats[format] == 'x' ? part : "";
    return bytes + extra;
  }

  std::string
  bytes() const
  {
    const uint16_t size = minor < 3 ? 227 : minor == 3 ? 235 : minor == 4 ? 375 : 393;
    std::string before;
    for (const std::string& item : records)
      before += item;
    before += minor == 0 ? "\xDD\xCC" : "";
    const std::string points = point(1) + point(2'000'000'001);
    std::string after;
    for (const std::string& item : extended)
      after += item;
    const uint64_t end = size + before.size() + points.size();
    std::string head = padded("LASF", 24) + bytesOf(uint8_t{1}, minor);
    head = padded(head, 94) + bytesOf(size,
                                      static_cast<uint32_t>(size + before.size()),
                                      static_cast<uint32_t>(records.size()),
                                      format,
                                      static_cast<uint16_t>(point(0).size()),
                                      uint32_t{format < 6 ? 2U : 0U});
    head = padded(head, 131) + bytesOf(0.001, 0.01, 0.5, 492818.0, 5527515.0, 300.0);
    head =
        padded(head, 227) +
        bytesOf(
            uint64_t{after.empty() ? 0 : end + after.size() - extended.back().size()},
            after.empty() ? 0 : end,
            static_cast<uint32_t>(extended.size()),
            uint64_t{2});
    return padded(head, size) + before + points + after;
  }

  uint8_t minor = 2;
  uint8_t format = 0;
  std::string extra = {};
  std::vector<std::string> records{record("LASF_Projection", 2112, "PROJCS[\"UTM\"]")};
  std::vector<std::string> extended = {}; ///< The last one holds the waveforms

  /// Each with the formats that have it.
  static inline const std::vector<std::pair<std::string, std::string>> parts{
      {"-x-xxxxxxxx", bytesOf(1e9 + 0.25)},
      {"--xx-x-xx-x", bytesOf(uint16_t{65535}, uint16_t{256}, uint16_t{1})},
      {"--------x-x", bytesOf(uint16_t{850})},
      {"----xx---xx",
       bytesOf(uint8_t{1}, uint64_t{60}, uint32_t{4}, 1.F, 2.F, 3.F, 4.F)}};
};

inline std::map<std::string, double>
lastRowOf(const Table& table)
{
  std::map<std::string, double> values;
  for (const Field& field : table.fields)
    values[field.name] = table.value(table.size() - 1, field);
  return values;
}

} // namespace vsa_pcl::io::test
