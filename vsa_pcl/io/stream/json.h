// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/words.h>

#include <functional>

// The little JSON that this library needs. It has no JSON package among its
// dependencies, and it must keep the digits of a number that serves as an id.

namespace vsa_pcl::io {

struct JsonValue {
  enum Type { null, boolean, number, string, array, object };

  Type type = null;
  std::string text; ///< A string's characters, or a number or a boolean as written
  std::vector<JsonValue> items;
  std::vector<std::string> keys; ///< One for each item of an object

  /// The member of an object, or a null value.
  const JsonValue&
  operator[](std::string_view key) const;

  /// As JSON, on one line.
  std::string
  toText() const;
};

/// Parses UTF-8. NaN and infinities become null. If `take` is given, it gets the items
/// of the outermost object's array `streamed` one by one, which are then not kept.
/// Throws std::invalid_argument with the line and the cause.
JsonValue
parseJson(std::string_view text,
          std::string_view streamed = {},
          const std::function<void(const JsonValue&)>& take = {});

/// Quotes a text. Bytes that are not UTF-8 are taken for Windows-1252.
std::string
jsonString(std::string_view text);

/// A JSON array of `text(item)` for each item.
template <typename Items, typename Text>
std::string
jsonList(const Items& items, const Text& text)
{
  std::string list;
  for (const auto& item : items)
    list.append(list.empty() ? "" : ",").append(text(item));
  return "[" + list + "]";
}

inline std::string
jsonNumbers(const std::vector<double>& numbers)
{
  return jsonList(numbers, [](double number) { return toText(number); });
}

} // namespace vsa_pcl::io
