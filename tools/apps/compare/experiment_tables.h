// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/experiments.h>

#include <nlohmann/json_fwd.hpp>

#include <ostream>

namespace vsa_pcl::compare {

/// For each experiment, how many regions have each size from 0 up. As in the paper, the
/// sizes end a standard deviation above the mean of PCL's.
using Histogram = std::array<Indices, experiment_names.size()>;

Histogram
countSizes(const std::vector<Experiments>& models);

/// Prints Table 1, and the histogram in bars of text.
void
printResults(const std::vector<Experiments>& models);

/// A row for each model and experiment.
void
writeCsv(std::ostream& stream, const std::vector<Experiments>& models);

/// The keys `inputs` and `summary` of the report.
nlohmann::ordered_json
toJson(const std::vector<Experiments>& models);

} // namespace vsa_pcl::compare
