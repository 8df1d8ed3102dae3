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
  else
    append('?');
}

} // namespace

std::optional<WideEncoding>
findWideEncoding(std::string_view start)
{
  // UTF-32 goes first, as its mark begins with that of UTF-16.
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

} // namespace vsa_pcl::io
