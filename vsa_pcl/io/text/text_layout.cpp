// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/limits.h>
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/text/text_layout.h>

#include <algorithm>
#include <map>
#include <set>

namespace vsa_pcl::io {
namespace {

/// The sample is longer than any preamble, and is still judged in milliseconds.
constexpr std::size_t max_sample_lines = 1000;
constexpr std::size_t max_sample_bytes = max_line_bytes;

struct Line {
  std::size_t number;
  std::string text;
};
using Lines = std::vector<Line>;

/// Reads the first lines that are not empty. Comments are kept, but do not count
/// towards the limit of lines.
Lines
readSample(Input& input)
{
  Lines sample;
  std::size_t lines = 0, bytes = 0;
  std::string joined;
  while (lines < max_sample_lines && bytes < max_sample_bytes) {
    const std::size_t number = input.lineNumber() + 1;
    std::string_view line;
    if (!readRecord(input, line, joined))
      break;
    if (line.find('\0') != std::string_view::npos)
      input.failAtLine("this is binary data, not text");
    if (trimmed(line).empty())
      continue;
    sample.push_back({number, std::string(line)});
    lines += isComment(line) ? 0 : 1;
    bytes += line.size();
  }
  return sample;
}

Words
withoutComments(const Lines& sample)
{
  Words lines;
  for (const Line& line : sample)
    if (!isComment(line.text))
      lines.emplace_back(line.text);
  return lines;
}

/// Returns the cells of each line that has at least three numbers.
std::vector<Words>
pointRows(const Words& lines, const Dialect& dialect)
{
  std::vector<Words> rows;
  Words cells;
  for (const std::string_view line : lines)
    if (dialect.split(line, cells); dialect.countNumbers(cells) >= 3)
      rows.push_back(cells);
  return rows;
}

std::size_t
commonestWidth(const std::vector<Words>& rows)
{
  std::map<std::size_t, std::size_t> rows_of_width;
  std::size_t commonest = rows.front().size();
  for (const Words& row : rows)
    if (++rows_of_width[row.size()] > rows_of_width[commonest])
      commonest = row.size();
  return commonest;
}

/// Returns the columns in which most rows have a number.
std::vector<std::size_t>
numberColumns(const std::vector<Words>& rows, const TextLayout& layout)
{
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < layout.columns; ++column) {
    const std::size_t numbers =
        std::count_if(rows.begin(), rows.end(), [&](const Words& row) {
          return column < row.size() && layout.dialect.number(row[column]);
        });
    if (2 * numbers > rows.size())
      columns.push_back(column);
  }
  return columns;
}

/// Returns whether the line is a row, rather than a title. A damaged row counts, so
/// that it is refused and not skipped.
bool
isRow(const Words& cells,
      const std::vector<std::size_t>& number_columns,
      const TextLayout& layout)
{
  const auto has_number = [&](std::size_t column) {
    return column < cells.size() && layout.dialect.number(cells[column]);
  };
  const std::size_t numbers = layout.dialect.countNumbers(cells);
  const std::size_t missing = std::count_if(cells.begin(), cells.end(), isMissing);
  if (numbers >= 3 &&
      std::all_of(number_columns.begin(), number_columns.end(), has_number))
    return true;
  return numbers >= 2 && 2 * numbers + missing > cells.size() &&
         (has_number(0) || cells.size() == layout.columns);
}

std::vector<Field>
namesIn(std::string_view text, char separator)
{
  std::string plain(text);
  const std::string_view no_break_space = "\xC2\xA0";
  for (auto at = plain.find(no_break_space); at != std::string::npos;
       at = plain.find(no_break_space, at))
    plain.replace(at, no_break_space.size(), " ");
  std::string_view line = plain;
  if (isComment(line))
    line.remove_prefix(std::min(line.find_first_not_of("#/% \t"), line.size()));
  Words cells;
  Dialect{separator}.split(line, cells);
  std::vector<Field> names;
  for (const std::string_view cell : cells) {
    const bool is_unit = startsWith(cell, "(") || startsWith(cell, "[");
    const bool is_caption = !cell.empty() && cell.back() == ':'; // "Columns: x y z"
    if (separator == blanks && is_caption)
      names.clear();
    else if (separator != blanks || !is_unit)
      names.push_back({std::string(cell)});
    else if (!names.empty())
      names.back().unit = unitNamed(cell);
  }
  return names;
}

std::string
warningOfTitle(const Input& input, const Line& line)
{
  return input.atLine(
      line.number,
      inQuotes(line.text) +
          " is taken for a title, and the first three numbers of a row "
          "for x, y and z; if they are not, name the columns with -columns");
}

/// Takes the line for the header if it names the coordinates. Its separator need not be
/// that of the rows.
bool
tryHeader(const Input& input, const Line& line, bool user_named, TextLayout& layout)
{
  for (const char separator : separators) {
    const std::vector<Field> names = namesIn(line.text, separator);
    const std::optional<Triple> coordinates = findCoordinates(names);
    if (!coordinates)
      continue;
    // Rows may leave their last cells out, unless only blanks mark the cells.
    const bool fits = names.size() == layout.columns ||
                      (names.size() > layout.columns && separator != blanks &&
                       separator == layout.dialect.separator);
    // A comment may be prose, but one that names the coordinates in later columns
    // deserves a warning.
    if (!fits && !user_named && isComment(line.text) && layout.columns > 3 &&
        *coordinates != Triple{0, 1, 2} && layout.warnings.empty())
      layout.warnings.push_back(warningOfTitle(input, line));
    if (!fits && (user_named || isComment(line.text)))
      continue;
    if (!fits)
      input.failAtLine(line.number,
                       "the header names " + std::to_string(names.size()) +
                           " columns, but the rows have " +
                           std::to_string(layout.columns) +
                           "; name them with -columns, as in -columns id,x,y,z");
    layout.header = line.text;
    layout.columns = names.size();
    layout.names = names;
    return true;
  }
  return false;
}

/// Handles a line that has a word for each column but names no coordinates. The file
/// is refused, unless the user named the columns or the line may be prose, which
/// gets a warning.
void
tryForeignHeader(const Input& input,
                 const Line& line,
                 bool user_named,
                 TextLayout& layout)
{
  const std::vector<Field> names = namesIn(line.text, layout.dialect.separator);
  if (names.size() != layout.columns || (user_named && isComment(line.text)))
    return;
  if (user_named) {
    layout.header = line.text;
    layout.names = names;
  }
  else if (layout.dialect.separator != blanks && !isComment(line.text))
    input.failAtLine(line.number, whyNoCoordinates(names));
  else
    layout.warnings.push_back(warningOfTitle(input, line));
}

/// Takes the units from a line under the header, if it has a cell for each column.
void
tryUnits(const Line& line, TextLayout& layout)
{
  std::string_view text = line.text;
  text.remove_prefix(std::min(text.find_first_not_of("#/%"), text.size()));
  Words cells;
  layout.dialect.split(text, cells);
  // Empty cells at the end may be left out, unless only blanks mark the cells.
  if (cells.size() == layout.names.size() ||
      (cells.size() < layout.names.size() && layout.dialect.separator != blanks))
    for (std::size_t column = 0; column < cells.size(); ++column)
      if (const auto unit = unitNamed(cells[column]))
        layout.names[column].unit = unit;
}

void
readPreamble(const Input& input,
             const Lines& preamble,
             bool user_named,
             TextLayout& layout)
{
  Words cells;
  for (const Line& line : preamble)
    if (layout.dialect.split(line.text, cells);
        cells.size() == 1 && parseCount(cells[0]))
      layout.count = parseCount(cells[0]);
  for (auto line = preamble.rbegin(); line != preamble.rend(); ++line)
    if (tryHeader(input, *line, user_named, layout)) {
      if (line != preamble.rbegin())
        tryUnits(*(line - 1), layout);
      return;
    }
  if (!preamble.empty())
    tryForeignHeader(input, preamble.back(), user_named, layout);
}

/// Returns whether a row such as 1,05,2,5,3,25 probably means three numbers with
/// decimal commas: all cells are integers, and one in the place of a fraction has a
/// leading zero.
bool
commaIsAlsoDecimalMark(const std::vector<Words>& rows)
{
  bool has_leading_zero = false;
  for (const Words& row : rows)
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].find_first_not_of("-0123456789") != std::string_view::npos)
        return false;
      has_leading_zero =
          has_leading_zero || (i % 2 == 1 && row[i].size() > 1 && row[i][0] == '0');
    }
  return has_leading_zero;
}

/// Returns whether the supposed decimal mark probably separates thousands, as in a
/// column with 2,546 and 987. Every mark must be followed by exactly three digits, and
/// some column with marks must also have small integers.
bool
markMayGroupThousands(const std::vector<Words>& rows, const Dialect& dialect)
{
  std::set<std::size_t> marked;
  std::set<std::size_t> small;
  for (const Words& row : rows)
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (!dialect.number(row[i]))
        continue;
      std::string_view digits = row[i];
      digits.remove_prefix(startsWith(digits, "+") || startsWith(digits, "-") ? 1 : 0);
      const std::size_t mark = digits.find(dialect.decimal_mark);
      if (mark == std::string_view::npos) {
        if (digits.size() > 1 && digits.size() <= digits_per_group &&
            isDigit(digits[0]))
          small.insert(i);
      }
      else if (mark == 0 || mark > digits_per_group || digits[0] == '0' ||
               digits.size() != mark + 1 + digits_per_group)
        return false;
      else
        marked.insert(i);
    }
  return std::any_of(marked.begin(), marked.end(), [&](std::size_t column) {
    return small.count(column) > 0;
  });
}

} // namespace

TextLayout
findTextLayout(Input& input, bool user_named)
{
  const Lines sample = readSample(input);
  const Words lines = withoutComments(sample);
  const auto dialect = findDialect(lines);
  if (!dialect)
    input.failAtLine("no coordinates: no line up to here holds three numbers");
  const std::vector<Words> rows = pointRows(lines, *dialect);

  TextLayout layout;
  layout.dialect = *dialect;
  layout.columns = commonestWidth(rows);
  if (layout.columns > max_fields)
    input.failAtLine("more columns than the limit of " + std::to_string(max_fields));
  const std::vector<std::size_t> number_columns = numberColumns(rows, layout);
  Words cells;
  const auto first = std::find_if(sample.begin(), sample.end(), [&](const Line& line) {
    dialect->split(line.text, cells);
    return !isComment(line.text) && isRow(cells, number_columns, layout);
  });
  if (first == sample.end() || number_columns.size() < 3)
    input.failAtLine(
        "no coordinates: the lines up to here have no three columns of numbers");
  layout.first_line = first->number;
  layout.first_number = number_columns.front();

  if (dialect->separator == ',' && !user_named && commaIsAlsoDecimalMark(rows))
    input.failAtLine(first->number,
                     "commas seem to mark both columns and decimals; save the file "
                     "with semicolons, or "
                     "if these are whole numbers, name the columns with -columns");
  if (!user_named && markMayGroupThousands(rows, *dialect))
    input.failAtLine(
        first->number,
        std::string("the '") + dialect->decimal_mark +
            "' in the numbers seems to mark thousands; save the file without "
            "such marks, or if it marks decimals, name the columns with -columns");
  readPreamble(input, {sample.begin(), first}, user_named, layout);
  return layout;
}

} // namespace vsa_pcl::io
