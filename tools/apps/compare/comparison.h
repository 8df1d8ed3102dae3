// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/region_growing.h>
#include <tools/apps/compare/score.h>

#include <optional>

namespace vsa_pcl::compare {

/// One run of one method.
struct Row {
  std::string method;
  std::string settings;
  Score score;
  double seconds = 0;
};

/// The table of one input.
struct Comparison {
  std::string input;
  std::size_t points = 0; ///< The finite ones
  double tolerance = 0;   ///< For the coverage
  bool estimated_normals = false;
  std::vector<Row> rows; ///< PCL's, and last ours
};

/// A column of the table.
struct Measure {
  const char* key;
  const char* title;
  const char* format;
  double scale; ///< For printing
  bool more_is_better;
  double (*of)(const Row&);
};

const std::vector<Measure>&
measures();

/// Whether the row is better than ours in this measure. One with no region is not.
bool
beats(const Row& row, const Row& ours, const Measure& measure);

/// Runs RegionGrowing at its defaults, at the best of a sweep, and as the user says,
/// and adds a row for each. Returns the labels of the last.
Labels
addGrowingRows(Comparison& comparison,
               const Subject& subject,
               const Scan& scan,
               Index min_size,
               const std::optional<GrowingSettings>& users);

} // namespace vsa_pcl::compare
