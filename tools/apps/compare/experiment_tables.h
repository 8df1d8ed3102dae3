// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/experiments.h>

#include <nlohmann/json_fwd.hpp>

#include <ostream>

namespace vsa_pcl::compare {

/// For each experiment, the number of regions of each size from 0 up. As in the paper,
/// the sizes end one standard deviation above the mean size of PCL's regions.
using Histogram = std::array<Indices, experiment_names.size()>;

Histogram
countSizes(const std::vector<Experiments>& models);

/// Prints the paper's Table 1, and the histogram as a text bar chart.
void
printResults(const std::vector<Experiments>& models);

/// Writes a row for each model and experiment.
void
writeCsv(std::ostream& stream, const std::vector<Experiments>& models);

/// Returns the keys `inputs` and `summary` of the report.
nlohmann::ordered_json
toJson(const std::vector<Experiments>& models);

} // namespace vsa_pcl::compare
