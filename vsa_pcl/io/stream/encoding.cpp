// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/encoding.h>

namespace vsa_pcl::io {
namespace {

constexpr char32_t byte_order_mark = 0xFEFF;

char32_t
unitAt(std::string_view bytes, std::size_t index, WideEncoding encoding)
{
  const std::string_view unit_bytes =
      bytes.substr(index * encoding.unit_bytes, encoding.unit_bytes);
  char32_t unit = 0;
  for (std::size_t i = 0; i < unit_bytes.size(); ++i) {
    const std::size_t next = encoding.big_endian ? i : unit_bytes.size() - 1 - i;
    unit = unit << 8 | static_cast<unsigned char>(unit_bytes[next]);
  }
  return unit;
}

bool
isAscii(char32_t unit)
{
  return unit > 0 && unit < 0x80;
}

} // namespace

void
appendUtf8(char32_t unit, std::string& text)
{
  const auto append = [&text](char32_t byte) { text += static_cast<char>(byte); };
  if (unit < 0x80)
    append(unit);
  else if (unit < 0x800) {
    append(0xC0 | unit >> 6);
    append(0x80 | (unit & 0x3F));
  }
  else if (unit < 0xD800 || (unit >= 0xE000 && unit <= 0xFFFF)) {
    append(0xE0 | unit >> 12);
    append(0x80 | (unit >> 6 & 0x3F));
    append(0x80 | (unit & 0x3F));
  }
  else if (unit > 0xFFFF && unit <= 0x10FFFF) {
    append(0xF0 | unit >> 18);
    for (const int shift : {12, 6, 0})
      append(0x80 | (unit >> shift & 0x3F));
  }
  else
    append('?');
}

std::optional<WideEncoding>
findWideEncoding(std::string_view start)
{
  // UTF-32 is tested first, because its byte-order mark begins with that of UTF-16.
  for (const WideEncoding encoding :
       {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    if (start.size() < 2 * encoding.unit_bytes)
      continue;
    const char32_t first = unitAt(start, 0, encoding);
    if (first == byte_order_mark ||
        (isAscii(first) && isAscii(unitAt(start, 1, encoding))))
      return encoding;
  }
  return std::nullopt;
}

std::string
toUtf8(std::string_view bytes, WideEncoding encoding)
{
  const std::size_t units = bytes.size() / encoding.unit_bytes;
  std::string text;
  text.reserve(units);
  for (std::size_t i = 0; i < units; ++i)
    appendUtf8(unitAt(bytes, i, encoding), text);
  return text;
}

bool
isUtf8(std::string_view bytes)
{
  constexpr char32_t min_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
  while (!bytes.empty()) {
    const auto lead = static_cast<unsigned char>(bytes[0]);
    const std::size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (length > bytes.size() || (lead & 0xC0) == 0x80 || lead > 0xF4)
      return false;
    char32_t code_point = lead & (0x7FU >> length);
    for (const char next : bytes.substr(1, length - 1)) {
      if ((next & 0xC0) != 0x80)
        return false;
      code_point = code_point << 6 | (next & 0x3F);
    }
    if (code_point < min_of_length[length] || code_point > 0x10FFFF ||
        (code_point >= 0xD800 && code_point < 0xE000))
      return false;
    bytes.remove_prefix(length);
  }
  return true;
}

std::string
fromWindows1252(std::string_view bytes)
{
  // The code points of the bytes 0x80 to 0x9F. Every other byte is its own code point.
  constexpr char16_t from_0x80[] = {
      0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
      0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
      0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
      0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
  std::string text;
  for (const unsigned char byte : bytes)
    appendUtf8(byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte, text);
  return text;
}

} // namespace vsa_pcl::io
