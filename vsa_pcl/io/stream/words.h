// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/scalar.h>

#include <Eigen/Core>

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Words and numbers in text. Nothing here depends on the locale.
namespace vsa_pcl::io {

using Words = std::vector<std::string_view>;

inline bool
isBlank(char c)
{
  return c == ' ' || c == '\t' || c == '\r';
}

inline bool
isDigit(char c)
{
  return c >= '0' && c <= '9';
}

inline bool
isLetter(char c)
{
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

inline bool
startsWith(std::string_view text, std::string_view start)
{
  return text.substr(0, start.size()) == start;
}

std::string_view
trimmed(std::string_view text);

/// Converts the ASCII letters to lower case, and leaves all other bytes.
std::string
lowerCase(std::string_view text);

/// Returns the extension with its dot, in lower case.
std::string
extensionOf(const std::filesystem::path& path);

/// Quotes text from a file for a message. The result is short, printable UTF-8.
std::string
inQuotes(std::string_view text);

/// Replaces `words` with the parts of the line between blanks.
void
splitWords(std::string_view line, Words& words);

/// Parses the whole word as a number, which may be nan or inf.
std::optional<double>
parseDouble(std::string_view word);

std::optional<std::size_t>
parseCount(std::string_view word);

/// Parses digits with an optional sign.
std::optional<std::int64_t>
parseInteger(std::string_view word);

/// Parses the word and stores it at `bytes`. Returns false if it is not a number, or if
/// the type cannot hold it.
bool
parseScalar(std::string_view word, Scalar type, char* bytes);

/// Returns the reason why parseScalar refused the word.
std::string
whyNoScalar(std::string_view word);

/// Returns the shortest text that reads back as the same double.
std::string
toText(double value);

/// Returns the three coordinates in that form, separated by spaces.
std::string
toText(const Eigen::Vector3d& point);

/// Returns the line "origin X Y Z" after the format's comment marker, or an empty
/// string without an origin.
std::string
originLine(const char* comment, const std::optional<Eigen::Vector3d>& origin);

/// Quotes the text as one word of a shell command.
std::string
shellWord(const std::string& text);

} // namespace vsa_pcl::io
