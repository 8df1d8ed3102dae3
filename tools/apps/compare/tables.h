// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/comparison.h>

#include <nlohmann/json_fwd.hpp>

#include <ostream>

namespace vsa_pcl::compare {

/// Returns a row's value of a measure, formatted as in the table.
std::string
figureOf(const Row& row, const Measure& measure);

void
printTable(const Comparison& comparison);

/// Prints the median ratios, and how often each of PCL's methods wins.
void
printSummary(const std::vector<Comparison>& comparisons);

void
writeCsv(std::ostream& stream, const std::vector<Comparison>& comparisons);

/// Returns the keys `inputs` and `summary` of the report.
nlohmann::ordered_json
toJson(const std::vector<Comparison>& comparisons);

} // namespace vsa_pcl::compare
