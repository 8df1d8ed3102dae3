// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>

namespace vsa_pcl::io {

/// The separator that stands for any run of spaces and tabs.
constexpr char blanks = ' ';
/// The candidate separators, in order of preference.
constexpr char separators[] = {';', '\t', '|', ',', blanks};

/// The number of digits between two thousands separators.
constexpr std::size_t digits_per_group = 3;

/// The separator and the decimal mark of a text file.
struct Dialect {
  char separator = blanks;
  char decimal_mark = '.';

  /// Replaces `cells` with the line's, without their quotes and the blanks around them,
  /// and without the empty ones at the end. False if the line ends inside quotes.
  bool
  split(std::string_view line, Words& cells) const;

  /// Parses the cell as a number. Thousands separators are allowed, unless one could be
  /// taken for a decimal mark.
  std::optional<double>
  number(std::string_view cell) const;

  std::size_t
  countNumbers(const Words& cells) const;
};

/// Returns whether the cell is empty, or marks a missing value as spreadsheets
/// and R do.
bool
isMissing(std::string_view cell);

bool
isComment(std::string_view line);

/// Reads a line as Input::readLine does, but continues over line breaks inside a quoted
/// cell. Such a record is stored in `joined`.
bool
readRecord(Input& input, std::string_view& record, std::string& joined);

/// Returns the dialect in which the most lines hold a point, if any line does.
std::optional<Dialect>
findDialect(const Words& lines);

} // namespace vsa_pcl::io
