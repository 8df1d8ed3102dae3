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

/// Changes ASCII letters only.
std::string
lowerCase(std::string_view text);

/// With its dot, in lower case.
std::string
extensionOf(const std::filesystem::path& path);

/// Quotes text from a file for a message. The result is short, printable UTF-8.
std::string
inQuotes(std::string_view text);

/// Replaces `words` with the parts of the line between blanks.
void
splitWords(std::string_view line, Words& words);

/// The number that the whole word spells, which may be nan or inf.
std::optional<double>
parseDouble(std::string_view word);

std::optional<std::size_t>
parseCount(std::string_view word);

/// Only digits, with or without a sign.
std::optional<std::int64_t>
parseInteger(std::string_view word);

/// Stores the word's number at `bytes`. False if it is none, or the type cannot hold
/// it.
bool
parseScalar(std::string_view word, Scalar type, char* bytes);

/// Why parseScalar refused the word.
std::string
whyNoScalar(std::string_view word);

/// The shortest text that reads back as the same double.
std::string
toText(double value);

/// Three such numbers, with spaces between them.
std::string
toText(const Eigen::Vector3d& point);

/// A line "origin X Y Z" after the format's mark for comments, or nothing.
std::string
originLine(const char* comment, const std::optional<Eigen::Vector3d>& origin);

/// The text as one word of a shell command.
std::string
shellWord(const std::string& text);

} // namespace vsa_pcl::io
