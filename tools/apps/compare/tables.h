// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/comparison.h>

#include <nlohmann/json_fwd.hpp>

#include <ostream>

namespace vsa_pcl::compare {

/// A row's figure as the table prints it.
std::string
figureOf(const Row& row, const Measure& measure);

void
printTable(const Comparison& comparison);

/// The medians, and how often RegionGrowing wins.
void
printSummary(const std::vector<Comparison>& comparisons);

void
writeCsv(std::ostream& stream, const std::vector<Comparison>& comparisons);

/// The keys `inputs` and `summary` of the report.
nlohmann::ordered_json
toJson(const std::vector<Comparison>& comparisons);

} // namespace vsa_pcl::compare
