// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace vsa_pcl::io {

/// Text as a cell of a CSV file: in quotes, and with an apostrophe before it if a
/// spreadsheet would take it for a formula.
std::string
csvText(std::string_view text);

/// A number as a cell, which is empty for NaN.
std::string
csvNumber(double number);

void
writeCsvRow(std::ostream& stream, const std::vector<std::string>& cells);

} // namespace vsa_pcl::io
