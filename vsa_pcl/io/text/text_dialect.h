// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>

namespace vsa_pcl::io {

/// The separator that stands for any run of spaces and tabs.
constexpr char blanks = ' ';
/// The likelier to mean a separator wherever it occurs, the earlier.
constexpr char separators[] = {';', '\t', '|', ',', blanks};

/// Between two marks of thousands.
constexpr std::size_t digits_per_group = 3;

/// How a text file spells its rows.
struct Dialect {
  char separator = blanks;
  char decimal_mark = '.';

  /// Replaces `cells` with the line's, without their quotes and the blanks around them,
  /// and without the empty ones at the end. False if the line ends inside quotes.
  bool
  split(std::string_view line, Words& cells) const;

  /// The cell's number. Thousands may be grouped, unless the group's mark could be
  /// taken for a decimal one.
  std::optional<double>
  number(std::string_view cell) const;

  std::size_t
  countNumbers(const Words& cells) const;
};

/// Whether the cell is empty, or says that it has no value as spreadsheets and R do.
bool
isMissing(std::string_view cell);

bool
isComment(std::string_view line);

/// Like Input::readLine, but goes on while a cell in quotes has line breaks. The record
/// then lies in `joined`.
bool
readRecord(Input& input, std::string_view& record, std::string& joined);

/// The dialect in which most lines hold a point, if any does.
std::optional<Dialect>
findDialect(const Words& lines);

} // namespace vsa_pcl::io
