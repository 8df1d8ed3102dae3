// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/stream/limits.h>
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/text/guess_columns.h>
#include <vsa_pcl/io/text/text_layout.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace vsa_pcl::io {
namespace {

/// A column with more numbers than this per word is a damaged numeric column, and not a
/// text column.
constexpr std::size_t max_numbers_per_word = 10;

/// From this value on, a double cannot represent every integer.
constexpr double first_long_integer = 0x1p53;

/// Statistics of the cells of one column that were read so far.
struct ColumnStats {
  bool is_geometry = false; ///< A coordinate or normal, so words are errors
  std::size_t numbers = 0;
  std::size_t words = 0;
  std::string first_word; ///< The message about the first word
  /// Rows with a number that a double would round, such as a time in nanoseconds.
  std::vector<std::pair<std::size_t, std::int64_t>> long_integers;
};

/// Returns a table with a double for each column. An unnamed column has an empty name.
Table
tableFor(const Input& input, const TextLayout& layout, const ReadOptions& options)
{
  Table table;
  table.untyped = true;
  table.warnings = layout.warnings;
  for (std::size_t i = 0; i < layout.columns; ++i) {
    const Field named = i < layout.names.size() ? layout.names[i] : Field();
    table.addField(named.name, Scalar::Double);
    table.fields.back().unit = named.unit;
  }
  if (layout.names.empty() && options.columns.empty())
    for (std::size_t axis = 0; axis < 3; ++axis)
      table.fields[layout.first_number + axis].name = "xyz"[axis];
  nameFields(input, options, table.fields);
  return table;
}

std::vector<ColumnStats>
statsFor(const std::vector<Field>& fields)
{
  std::vector<ColumnStats> all_stats(fields.size());
  for (const auto& triple : {findCoordinates(fields), findNormals(fields)}) {
    if (!triple)
      continue;
    for (const std::size_t column : *triple)
      all_stats[column].is_geometry = true;
  }
  return all_stats;
}

/// Returns whether a row that starts with this cell is a spreadsheet's summary row.
bool
isSummary(std::string_view cell)
{
  if (cell.empty() || !isLetter(cell.front()))
    return false;
  const std::string word = plainName(cell);
  return word == "total" || word == "totals" || word == "sum" || word == "average" ||
         word == "mean";
}

/// Reads the rows below the preamble into a table.
class RowReader {
public:
  RowReader(Input& input, const TextLayout& layout, Table& table)
  : input_(input)
  , layout_(layout)
  , table_(table)
  , stats_(statsFor(table.fields))
  , promised_(layout.count)
  {}

  void
  readAll()
  {
    std::string joined;
    for (std::string_view line; readRecord(input_, line, joined);)
      if (!isComment(line) && line != layout_.header) // Joined files repeat the header
        addLine(line);
    checkPointCount(input_, table_.width);
    if (promised_ && *promised_ != table_.width)
      input_.failAtLine("the file ends after " + std::to_string(table_.width) +
                        " points, but its count line promises " +
                        std::to_string(*promised_));
    dropTextColumns();
    for (std::size_t i = 0; i < stats_.size(); ++i)
      if (!stats_[i].long_integers.empty())
        keepLongIntegers(i);
  }

private:
  void
  addLine(std::string_view line)
  {
    layout_.dialect.split(line, cells_);
    if (cells_.empty())
      return;
    if (promised_ && cells_.size() == 1 && parseCount(cells_[0]))
      *promised_ += parseCount(cells_[0]).value_or(0); // A PTS file counts each scan
    else if (isSummary(cells_[0]))
      table_.warnings.push_back(input_.atLine(input_.lineNumber(),
                                              "the row " + inQuotes(cells_[0]) +
                                                  " is not a point, and is left out"));
    else if (cells_.size() == stats_.size() || mayBeRagged(line))
      addRow();
    else
      input_.failAtLine("expected " + std::to_string(stats_.size()) +
                        " values, found " + std::to_string(cells_.size()));
  }

  /// Returns whether the row may have another number of cells than there are columns.
  bool
  mayBeRagged(std::string_view line) const
  {
    const Dialect& dialect = layout_.dialect;
    const std::size_t columns = stats_.size();
    if (cells_.size() > columns) // A remark at the end
      return !dialect.number(cells_[columns]) || !dialect.number(cells_[columns - 1]);
    const bool is_delimited = dialect.separator != blanks;
    const std::size_t marks = std::count(line.begin(), line.end(), dialect.separator);
    if (is_delimited && marks + 1 >= columns) // The last cells are there, but empty
      return true;
    const bool is_whole = is_delimited && input_.lineWasEnded();
    return std::all_of(
        stats_.begin() + cells_.size(), stats_.end(), [&](const ColumnStats& stats) {
          return !stats.is_geometry && (is_whole || stats.numbers == 0);
        });
  }

  void
  addRow()
  {
    cells_.resize(stats_.size());
    char* row = table_.addRow();
    for (std::size_t i = 0; i < cells_.size(); ++i)
      store(valueOf(cells_[i], stats_[i]), row + i * sizeof(double));
    ++table_.width;
  }

  double
  valueOf(std::string_view cell, ColumnStats& stats) const
  {
    if (const auto number = layout_.dialect.number(cell)) {
      ++stats.numbers;
      if (std::abs(*number) >= first_long_integer && !stats.is_geometry)
        if (const auto integer = parseInteger(cell))
          stats.long_integers.emplace_back(table_.width, *integer);
      return *number;
    }
    if (const std::string word = lowerCase(cell);
        !stats.is_geometry && (word == "true" || word == "false")) {
      ++stats.numbers;
      return word == "true" ? 1 : 0;
    }
    if (!isMissing(cell) && stats.words++ == 0) {
      stats.first_word =
          input_.atLine(input_.lineNumber(), inQuotes(cell) + " is not a number");
      const char mark = layout_.dialect.decimal_mark;
      if (stats.is_geometry &&
          cell.find(mark == '.' ? ',' : '.') != std::string_view::npos)
        throw FileError(stats.first_word + ": the file's decimal mark is '" + mark +
                        "'");
      if (stats.is_geometry)
        throw FileError(stats.first_word +
                        (stats.numbers > 0 || !layout_.names.empty()
                             ? ""
                             : "; if its column is not a coordinate, name the "
                               "columns with -columns, as in -columns _,x,y,z"));
    }
    return std::numeric_limits<double>::quiet_NaN();
  }

  /// Converts the column to 64-bit integers, if all its values are integers.
  void
  keepLongIntegers(std::size_t column)
  {
    Field& field = table_.fields[column];
    std::vector<std::int64_t> values(table_.width);
    auto next = stats_[column].long_integers.begin();
    for (std::size_t row = 0; row < values.size(); ++row)
      if (next != stats_[column].long_integers.end() && next->first == row)
        values[row] = next++->second;
      else if (const double value = table_.value(row, field);
               value == std::floor(value) && std::abs(value) < first_long_integer)
        values[row] = static_cast<std::int64_t>(value);
      else {
        table_.warnings.push_back(
            input_.name() + ": column " + std::to_string(column + 1) +
            " is rounded to 16 digits, since not all its cells are whole numbers");
        return;
      }
    field.type = Scalar::Int64;
    for (std::size_t row = 0; row < values.size(); ++row)
      store(values[row], &table_.data[row * table_.row_bytes + field.offset]);
  }

  /// Neither PCD nor PLY can hold words.
  void
  dropTextColumns()
  {
    for (std::size_t i = 0; i < stats_.size(); ++i) {
      const ColumnStats& stats = stats_[i];
      std::string& name = table_.fields[i].name;
      if (stats.words == 0 || name == padding_name)
        continue;
      const std::string column = "column " + std::to_string(i + 1);
      if (stats.numbers > max_numbers_per_word * stats.words)
        throw FileError(stats.first_word + "; to leave " + column +
                        " out, name it _ with -columns");
      table_.warnings.push_back(stats.first_word + ", so " + column + " is left out");
      name = padding_name;
    }
  }

  Input& input_;
  const TextLayout& layout_;
  Table& table_;
  std::vector<ColumnStats> stats_;
  std::optional<std::size_t> promised_;
  Words cells_;
};

/// Rewinds and reads up to `lines` lines. Returns the number that were read.
std::size_t
skipLines(Input& input, std::size_t lines)
{
  input.rewind();
  for (std::string_view line; input.lineNumber() < lines && input.readLine(line);) {
  }
  return input.lineNumber();
}

} // namespace

Table
readText(Input& input, const ReadOptions& options)
{
  input.expectText();
  const TextLayout layout = findTextLayout(input, !options.columns.empty());
  // Counting first costs little, and spares the copy that a growing table would need.
  const std::size_t lines = skipLines(input, max_points);
  skipLines(input, layout.first_line - 1);

  Table table = tableFor(input, layout, options);
  reserveTextRows(input, lines, table);
  RowReader(input, layout, table).readAll();
  if (layout.names.empty() && options.columns.empty())
    guessColumns(input, table);
  for (std::size_t i = 0; i < table.fields.size(); ++i)
    if (table.fields[i].name.empty())
      table.fields[i].name = "column_" + std::to_string(i + 1);
  return table;
}

} // namespace vsa_pcl::io
