// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace vsa_pcl::io {

/// UTF-16 or UTF-32. Other encodings need no decoding, as they spell numbers in ASCII.
struct WideEncoding {
  std::size_t unit_bytes;
  bool big_endian;
};

/// Detects the encoding from the start of a file, by its byte-order mark or by the zero
/// bytes in its first characters.
std::optional<WideEncoding>
findWideEncoding(std::string_view start);

/// Appends a character, or a question mark if it is none.
void
appendUtf8(char32_t unit, std::string& text);

/// Converts to UTF-8. The surrogate pairs of UTF-16 become question marks.
std::string
toUtf8(std::string_view bytes, WideEncoding encoding);

/// Returns whether the bytes are well-formed UTF-8, which includes ASCII.
bool
isUtf8(std::string_view bytes);

/// Converts Windows-1252, which includes the letters of Latin-1, to UTF-8.
std::string
fromWindows1252(std::string_view bytes);

} // namespace vsa_pcl::io
