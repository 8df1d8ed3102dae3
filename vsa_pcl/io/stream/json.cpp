// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/encoding.h>
#include <vsa_pcl/io/stream/json.h>

#include <algorithm>
#include <charconv>

namespace vsa_pcl::io {
namespace {

constexpr std::string_view escape_letters = R"("\/bfnrt)";
constexpr std::string_view escaped_characters = "\"\\/\b\f\n\r\t";

class JsonParser {
public:
  JsonParser(std::string_view text,
             std::string_view streamed,
             const std::function<void(const JsonValue&)>& take)
  : text_(text)
  , streamed_(streamed)
  , take_(take)
  {}

  JsonValue
  run()
  {
    JsonValue value = readValue(0, false);
    skipBlanks();
    expect(at_ == text_.size(), "the end of the file");
    return value;
  }

private:
  void
  expect(bool holds, const std::string& expected) const
  {
    if (!holds)
      throw std::invalid_argument(
          "line " +
          std::to_string(1 + std::count(text_.begin(), text_.begin() + at_, '\n')) +
          (at_ == text_.size() ? ": the JSON ends early"
                               : ": JSON needs " + expected + " here"));
  }

  void
  skipBlanks()
  {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
  }

  bool
  accept(std::string_view word)
  {
    const bool matches = text_.substr(at_, word.size()) == word;
    at_ += matches ? word.size() : 0;
    return matches;
  }

  bool
  acceptToken(std::string_view word)
  {
    skipBlanks();
    return accept(word);
  }

  JsonValue
  readValue(int depth, bool is_streamed)
  {
    constexpr int max_depth = 100;
    expect(depth < max_depth, "less nesting");
    if (acceptToken("{"))
      return readObject(depth);
    if (accept("["))
      return readArray(depth, is_streamed);
    if (accept("\""))
      return {JsonValue::string, readString(), {}, {}};
    for (const char* word : {"true", "false"})
      if (accept(word))
        return {JsonValue::boolean, word, {}, {}};
    for (const char* word : {"null", "NaN", "Infinity", "-Infinity"})
      if (accept(word))
        return {};
    return {JsonValue::number, readNumber(), {}, {}};
  }

  JsonValue
  readObject(int depth)
  {
    JsonValue value{JsonValue::object, {}, {}, {}};
    while (!acceptToken("}")) {
      expect(value.keys.empty() || accept(","), "a comma or a closing brace");
      expect(acceptToken("\""), "a name in quotes");
      value.keys.push_back(readString());
      expect(acceptToken(":"), "a colon");
      value.items.push_back(
          readValue(depth + 1, take_ && depth == 0 && value.keys.back() == streamed_));
    }
    return value;
  }

  JsonValue
  readArray(int depth, bool is_streamed)
  {
    JsonValue value{JsonValue::array, {}, {}, {}};
    for (bool is_first = true; !acceptToken("]"); is_first = false) {
      expect(is_first || accept(","), "a comma or a closing bracket");
      if (is_streamed)
        take_(readValue(depth + 1, false));
      else
        value.items.push_back(readValue(depth + 1, false));
    }
    return value;
  }

  std::string
  readNumber()
  {
    const auto skipDigits = [&](const char* expected) {
      const std::size_t first = at_;
      while (at_ < text_.size() && isDigit(text_[at_]))
        ++at_;
      expect(at_ > first, expected);
    };
    const std::size_t start = at_;
    accept("-");
    if (!accept("0"))
      skipDigits("a value");
    if (accept("."))
      skipDigits("a digit");
    if (accept("e") || accept("E")) {
      if (!accept("+"))
        accept("-");
      skipDigits("a digit");
    }
    return std::string(text_.substr(start, at_ - start));
  }

  char32_t
  readCodeUnit()
  {
    const std::string_view digits = text_.substr(at_, 4);
    std::uint16_t unit = 0;
    expect(std::from_chars(digits.data(), digits.data() + digits.size(), unit, 16).ptr -
                   digits.data() ==
               4,
           "four hexadecimal digits");
    at_ += 4;
    return unit;
  }

  /// After a backslash and a u. Half of a surrogate pair becomes a question mark.
  char32_t
  readCodePoint()
  {
    const char32_t first = readCodeUnit();
    if (first < 0xD800 || first > 0xDFFF)
      return first;
    const char32_t second = first < 0xDC00 && accept("\\u") ? readCodeUnit() : 0;
    return second >= 0xDC00 && second <= 0xDFFF
               ? 0x10000 + ((first - 0xD800) << 10U) + (second - 0xDC00)
               : '?';
  }

  /// After the opening quote.
  std::string
  readString()
  {
    std::string result;
    while (!accept("\"")) {
      expect(at_ < text_.size(), "a closing quote");
      if (accept("\\u"))
        appendUtf8(readCodePoint(), result);
      else if (accept("\\")) {
        const std::size_t letter =
            at_ < text_.size() ? escape_letters.find(text_[at_]) : std::string::npos;
        expect(letter != std::string::npos, "a known escape");
        result += escaped_characters[letter];
        ++at_;
      }
      else
        result += text_[at_++];
    }
    return result;
  }

  std::string_view text_;
  std::string_view streamed_;
  const std::function<void(const JsonValue&)>& take_;
  std::size_t at_ = 0;
};

} // namespace

const JsonValue&
JsonValue::operator[](std::string_view key) const
{
  static const JsonValue none;
  const auto found = std::find(keys.begin(), keys.end(), key);
  return found == keys.end() ? none : items[found - keys.begin()];
}

std::string
JsonValue::toText() const
{
  if (type != array && type != object)
    return type == null ? "null" : type == string ? jsonString(text) : text;
  std::string list;
  for (std::size_t n = 0; n < items.size(); ++n)
    list.append(n == 0 ? "" : ",")
        .append(type == object ? jsonString(keys[n]) + ":" : "")
        .append(items[n].toText());
  return type == object ? "{" + list + "}" : "[" + list + "]";
}

JsonValue
parseJson(std::string_view text,
          std::string_view streamed,
          const std::function<void(const JsonValue&)>& take)
{
  return JsonParser(text, streamed, take).run();
}

std::string
jsonString(std::string_view text)
{
  constexpr std::string_view digits = "0123456789abcdef";
  std::string quoted = "\"";
  for (const char c : isUtf8(text) ? std::string(text) : fromWindows1252(text))
    if (const auto byte = static_cast<unsigned char>(c); byte < ' ')
      quoted.append("\\u00").append({digits[byte >> 4U], digits[byte & 0xFU]});
    else
      quoted.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
  return quoted + '"';
}

} // namespace vsa_pcl::io
