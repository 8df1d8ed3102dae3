// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/region_growing.h>
#include <tools/apps/compare/score.h>

#include <optional>

namespace vsa_pcl::compare {

/// A row of the table: one run of one method.
struct Row {
  std::string method;
  std::string settings;
  Score score;
  double seconds = 0;
};

/// The comparison table for one input.
struct Comparison {
  std::string input;
  std::size_t points = 0; ///< The number of finite points
  double tolerance = 0;   ///< The distance at which the coverage is measured
  bool estimated_normals = false;
  std::vector<Row> rows; ///< PCL's methods first, and ours last
};

/// A column of the table.
struct Measure {
  const char* key;
  const char* title;
  const char* format;
  double scale; ///< The factor applied for printing
  bool more_is_better;
  double (*of)(const Row&);
};

const std::vector<Measure>&
measures();

/// Returns whether the row is better than ours in this measure. A row with no regions
/// never is.
bool
beats(const Row& row, const Row& ours, const Measure& measure);

/// Runs RegionGrowing with its defaults, with the best settings of a grid search, and
/// with the user's settings if there are any. Adds a row for each run, and returns the
/// labels of the last.
Labels
addGrowingRows(Comparison& comparison,
               const Subject& subject,
               const Scan& scan,
               Index min_size,
               const std::optional<GrowingSettings>& user_settings);

} // namespace vsa_pcl::compare
