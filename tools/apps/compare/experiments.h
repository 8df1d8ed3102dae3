// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/region_growing.h>
#include <tools/apps/compare/score.h>

#include <array>

// The experiments of Section 6.1 of the paper.

namespace vsa_pcl::compare {

constexpr std::array<const char*, 4> experiment_names{
    "PCL", "no split/merge", "local eta", "global eta"};

/// One model's results, in the order of `experiment_names`.
struct Experiments {
  std::string input;
  std::array<PaperScore, experiment_names.size()> scores;
};

/// Runs the four experiments on the vertices that have a normal, scaled to the unit
/// cube. Throws std::invalid_argument if there are no such vertices.
Experiments
runExperiments(const std::string& input,
               const Scan& vertices,
               const GrowingSettings& growing,
               double global_eta);

} // namespace vsa_pcl::compare
