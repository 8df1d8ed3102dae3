// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/limits.h>
#include <vsa_pcl/io/text/text_dialect.h>

#include <algorithm>

namespace vsa_pcl::io {
namespace {

constexpr auto none = std::string_view::npos;

/// Characters that word processors and spreadsheets put in numbers, with their
/// ASCII replacements: the minus sign, the apostrophe, and no-break spaces in
/// UTF-8 and in Latin-1.
constexpr std::pair<std::string_view, std::string_view> typography[] = {
    {"\xE2\x88\x92", "-"},
    {"\xE2\x80\x99", "'"},
    {"\xE2\x80\xAF", " "},
    {"\xC2\xA0", " "},
    {"\xA0", " "}};

std::string
withoutTypography(std::string_view cell)
{
  std::string text(cell);
  for (const auto& [fancy, plain] : typography)
    for (auto at = text.find(fancy); at != none; at = text.find(fancy, at))
      text.replace(at, fancy.size(), plain);
  return std::string(trimmed(text));
}

/// Removes the thousands separators from a number such as 1,234,567.8. Returns false
/// unless they certainly are such separators.
bool
ungroup(std::string& text, char decimal_mark)
{
  const std::size_t end = std::min(text.find(decimal_mark), text.size());
  const std::size_t first = text.find_first_of(".,' ");
  if (first >= end)
    return true;
  const char mark = text[first];
  const std::size_t stride = digits_per_group + 1;
  const bool could_be_decimal =
      (mark == '.' || mark == ',') && end == text.size() && end - first == stride;
  const std::size_t lead = text.find_first_not_of("+-");
  if (first == lead || first - lead > digits_per_group || (end - first) % stride != 0 ||
      could_be_decimal)
    return false;
  for (std::size_t at = end; at > first;) {
    at -= stride;
    if (text[at] != mark)
      return false;
    text.erase(at, 1);
  }
  return true;
}

/// Returns the position of the quote that closes the one at `start`. A doubled quote is
/// an escaped one.
std::size_t
closingQuote(std::string_view line, std::size_t start)
{
  std::size_t at = line.find('"', start + 1);
  while (at != none && at + 1 < line.size() && line[at + 1] == '"')
    at = line.find('"', at + 2);
  return at;
}

std::string_view
unquoted(std::string_view cell)
{
  const bool is_quoted = cell.size() >= 2 && cell.front() == cell.back() &&
                         (cell.front() == '"' || cell.front() == '\'');
  return is_quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

/// Recognises error values such as #N/A, #DIV/0! or #NAME?, in any language.
bool
startsWithSpreadsheetError(std::string_view line)
{
  const std::string_view cell = line.substr(0, line.find_first_of(",;|\t "));
  return cell == "#N/A" || cell == "#NV" ||
         (cell.size() > 2 && (cell.back() == '!' || cell.back() == '?'));
}

bool
endsInsideQuotes(std::string_view line)
{
  if (line.find('"') == none || std::count(line.begin(), line.end(), '"') % 2 == 0)
    return false;
  Words cells; // A quote inside a cell means inches
  return std::any_of(std::begin(separators), std::end(separators), [&](char separator) {
    return !Dialect{separator}.split(line, cells);
  });
}

/// Returns whether a cell holds several numbers, so that the line mixes spaces
/// and tabs.
bool
hidesNumbers(const Words& cells, const Dialect& dialect)
{
  Words words;
  return std::any_of(cells.begin(), cells.end(), [&](std::string_view cell) {
    splitWords(cell, words);
    const auto is_number = [](std::string_view word) {
      return parseDouble(word) || Dialect{blanks, ','}.number(word);
    };
    return words.size() > 1 && !dialect.number(cell) &&
           std::all_of(words.begin(), words.end(), is_number);
  });
}

/// How many lines hold a point, and how many numbers those have.
struct Fit {
  std::size_t lines = 0;
  std::size_t numbers = 0;
};

Fit
fitOf(const Dialect& dialect, const Words& lines)
{
  Fit fit;
  Words cells;
  for (const std::string_view line : lines) {
    dialect.split(line, cells);
    const std::size_t numbers = dialect.countNumbers(cells);
    if (numbers >= 3 && !(dialect.separator == '\t' && hidesNumbers(cells, dialect))) {
      ++fit.lines;
      fit.numbers += numbers;
    }
  }
  return fit;
}

} // namespace

bool
Dialect::split(std::string_view line, Words& cells) const
{
  cells.clear();
  const bool by_blanks = separator == blanks;
  const auto separates = [&](char c) {
    return by_blanks ? isBlank(c) : c == separator;
  };
  for (std::size_t end = 0; end < line.size(); ++end) {
    while (end < line.size() && isBlank(line[end]) &&
           (by_blanks || line[end] != separator))
      ++end;
    const std::size_t start = end;
    if (end < line.size() && line[end] == '"' &&
        (end = closingQuote(line, end)) == none)
      return false;
    while (end < line.size() && !separates(line[end]))
      ++end;
    cells.push_back(unquoted(trimmed(line.substr(start, end - start))));
  }
  while (!cells.empty() && cells.back().empty())
    cells.pop_back();
  return true;
}

std::optional<double>
Dialect::number(std::string_view cell) const
{
  if (decimal_mark == '.')
    if (const auto value = parseDouble(cell))
      return value;
  const bool is_ascii =
      std::all_of(cell.begin(), cell.end(), [](unsigned char c) { return c < 0x80; });
  std::string text = is_ascii ? std::string(cell) : withoutTypography(cell);
  // A comma at the end of a number separates it from the next.
  if (text.empty() || text.back() == ',' || !ungroup(text, decimal_mark))
    return std::nullopt;
  std::replace(text.begin(), text.end(), decimal_mark, '.');
  return parseDouble(text);
}

std::size_t
Dialect::countNumbers(const Words& cells) const
{
  return std::count_if(cells.begin(), cells.end(), [this](std::string_view cell) {
    return number(cell).has_value();
  });
}

bool
isMissing(std::string_view cell)
{
  const std::string word = lowerCase(cell);
  return word.empty() || word == "na" || word == "n/a" || word == "#n/a" ||
         word == "null" || word == "none" || word == "-";
}

bool
isComment(std::string_view line)
{
  line = trimmed(line);
  if (startsWith(line, "#"))
    return !startsWithSpreadsheetError(line);
  return startsWith(line, "//") || startsWith(line, "%");
}

bool
readRecord(Input& input, std::string_view& record, std::string& joined)
{
  if (!input.readLine(record))
    return false;
  if (!endsInsideQuotes(record) || isComment(record))
    return true;
  const std::size_t first_line = input.lineNumber();
  joined = record;
  for (std::string_view line;
       joined.size() <= max_line_bytes && input.readLine(line);) {
    joined.append(" ").append(line);
    if (std::count(line.begin(), line.end(), '"') % 2 == 1) {
      record = joined;
      return true;
    }
  }
  input.failAtLine(first_line, "a quote opens and never closes");
}

std::optional<Dialect>
findDialect(const Words& lines)
{
  std::optional<Dialect> best;
  std::size_t best_lines = 0;
  for (const char separator : separators) {
    const Fit point = fitOf({separator, '.'}, lines);
    const Fit comma = fitOf({separator, ','}, lines);
    const bool has_commas = comma.numbers > point.numbers;
    const std::size_t fitting = has_commas ? comma.lines : point.lines;
    // Blanks also split tab-separated rows, but wrongly if a cell is empty or contains
    // a space. So a later separator must fit clearly more lines, and not just a title,
    // to replace an earlier one.
    if (fitting > best_lines + best_lines / 2) {
      best = Dialect{separator, has_commas ? ',' : '.'};
      best_lines = fitting;
    }
  }
  return best;
}

} // namespace vsa_pcl::io
