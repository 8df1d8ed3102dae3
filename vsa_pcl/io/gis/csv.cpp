// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/csv.h>
#include <vsa_pcl/io/stream/words.h>

#include <cmath>

namespace vsa_pcl::io {

std::string
csvText(std::string_view text)
{
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  std::string cell =
      first != std::string_view::npos && first == text.find_first_of("=+-@") ? "\"'"
                                                                             : "\"";
  for (const char c : text)
    cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::string
csvNumber(double number)
{
  return std::isnan(number) ? "" : toText(number);
}

void
writeCsvRow(std::ostream& stream, const std::vector<std::string>& cells)
{
  for (std::size_t i = 0; i < cells.size(); ++i)
    stream << (i == 0 ? "" : ",") << cells[i];
  stream << "\r\n";
}

} // namespace vsa_pcl::io
