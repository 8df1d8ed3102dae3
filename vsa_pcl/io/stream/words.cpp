// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/encoding.h>
#include <vsa_pcl/io/stream/words.h>

#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <locale>
#include <sstream>

namespace vsa_pcl::io {
namespace {

/// A message quotes at most this many bytes of a word.
constexpr std::size_t max_quoted_length = 40;
/// A double takes at most 24 characters.
constexpr std::size_t max_number_length = 32;

/// Stands in for std::from_chars on floating-point numbers, which libc++ has only from
/// version 20 on. It is several times slower.
template <typename T>
bool
parseWithStream(std::string_view word, T& value)
{
  const bool is_negative = startsWith(word, "-");
  const std::string digits = lowerCase(word.substr(is_negative ? 1 : 0));
  if (digits == "inf" || digits == "infinity")
    value = std::numeric_limits<T>::infinity();
  else if (digits == "nan" || (startsWith(digits, "nan(") && digits.back() == ')'))
    value = std::numeric_limits<T>::quiet_NaN();
  else {
    std::istringstream stream(digits);
    stream.imbue(std::locale::classic());
    if (digits.find_first_of(".0123456789") != 0 ||
        digits.find_first_not_of(".0123456789e+-") != std::string::npos ||
        !(stream >> value) || !stream.eof())
      return false;
  }
  value = is_negative ? -value : value;
  return true;
}

#ifdef __cpp_lib_to_chars
constexpr bool has_float_from_chars = true;
#else
constexpr bool has_float_from_chars = false;
#endif

template <typename T>
bool
parseWhole(std::string_view word, T& value)
{
  if (word.size() > 1 && word[0] == '+' && word[1] != '-')
    word.remove_prefix(1);
  if constexpr (std::is_floating_point_v<T> && !has_float_from_chars)
    return parseWithStream(word, value);
  else {
    const char* end = word.data() + word.size();
    const auto result = std::from_chars(word.data(), end, value);
    return result.ec == std::errc() && result.ptr == end;
  }
}

/// Returns whether T can represent the value, exactly for an integer type.
template <typename T>
bool
holds(double value)
{
  using Limits = std::numeric_limits<T>;
  if constexpr (Limits::is_integer)
    return value == std::floor(value) && value >= static_cast<double>(Limits::min()) &&
           value < std::ldexp(1.0, Limits::digits);
  else
    return !std::isfinite(value) || std::abs(value) <= Limits::max();
}

} // namespace

std::string_view
trimmed(std::string_view text)
{
  while (!text.empty() && isBlank(text.front()))
    text.remove_prefix(1);
  while (!text.empty() && isBlank(text.back()))
    text.remove_suffix(1);
  return text;
}

std::string
lowerCase(std::string_view text)
{
  std::string lower(text);
  for (char& c : lower)
    if (c >= 'A' && c <= 'Z')
      c = static_cast<char>(c - 'A' + 'a');
  return lower;
}

std::string
extensionOf(const std::filesystem::path& path)
{
  return lowerCase(path.extension().string());
}

std::string
inQuotes(std::string_view text)
{
  std::string shown = "'";
  const std::string_view start = text.substr(0, max_quoted_length);
  // 0xC2 starts the control characters U+0080 to U+009F.
  bool is_printable = isUtf8(start);
  for (std::size_t i = 1; i < start.size(); ++i)
    if (start[i - 1] == '\xC2' && static_cast<unsigned char>(start[i]) < 0xA0)
      is_printable = false;
  for (const char c : start)
    shown += (c >= ' ' && c <= '~') || (is_printable && (c & 0x80) != 0) ? c : '?';
  return shown + (text.size() > max_quoted_length ? "...'" : "'");
}

void
splitWords(std::string_view line, Words& words)
{
  words.clear();
  for (std::size_t end = 0; end < line.size(); ++end) {
    const std::size_t start = end;
    while (end < line.size() && !isBlank(line[end]))
      ++end;
    if (end > start)
      words.emplace_back(line.data() + start, end - start);
  }
}

std::optional<double>
parseDouble(std::string_view word)
{
  double value = 0;
  if (parseWhole(word, value))
    return value;
  // Microsoft's older C library prints NaN and infinity like this.
  for (const char* special : {"1.#QNAN", "-1.#QNAN", "-1.#IND", "1.#INF", "-1.#INF"})
    if (startsWith(word, special))
      return std::numeric_limits<double>::quiet_NaN();
  return std::nullopt;
}

std::optional<std::size_t>
parseCount(std::string_view word)
{
  std::size_t count = 0;
  return parseWhole(word, count) ? std::optional(count) : std::nullopt;
}

std::optional<std::int64_t>
parseInteger(std::string_view word)
{
  std::int64_t integer = 0;
  return parseWhole(word, integer) ? std::optional(integer) : std::nullopt;
}

bool
parseScalar(std::string_view word, Scalar type, char* bytes)
{
  return withType(type, [word, bytes](auto value) {
    using T = decltype(value);
    if (!parseWhole(word, value)) {
      // Writers put 12.0 for an integer, and 1e-60 for a float.
      const auto wide = parseDouble(word);
      if (!wide || !holds<T>(*wide))
        return false;
      value = static_cast<T>(*wide);
    }
    store(value, bytes);
    return true;
  });
}

std::string
whyNoScalar(std::string_view word)
{
  return inQuotes(word) + (parseDouble(word)
                               ? " does not fit the type that the header gives it"
                               : " is not a number");
}

std::string
toText(double value)
{
  std::array<char, max_number_length> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

std::string
toText(const Eigen::Vector3d& point)
{
  return toText(point.x()) + ' ' + toText(point.y()) + ' ' + toText(point.z());
}

std::string
originLine(const char* comment, const std::optional<Eigen::Vector3d>& origin)
{
  return origin ? comment + ("origin " + toText(*origin)) + '\n' : "";
}

std::string
shellWord(const std::string& text)
{
  const auto is_plain = [](char c) {
    return isLetter(c) || isDigit(c) ||
           std::string_view("_./-+").find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::all_of(text.begin(), text.end(), is_plain))
    return text;
  std::string word = "'";
  for (const char c : text)
    word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

} // namespace vsa_pcl::io
