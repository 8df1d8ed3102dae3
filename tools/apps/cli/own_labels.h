// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/arguments.h>
#include <vsa_pcl/io/source.h>

// -use_labels: the regions that another program has written into a file.

namespace vsa_pcl::cli {

struct OwnLabels {
  std::string field; ///< As the file spells it
  /// The value that means no region, beside negative ones and NaN, if there is one
  std::optional<std::uint32_t> none;
  /// What is added to a label in the outputs, where 0 always means no region
  std::uint32_t shift = 0;
  std::size_t unlabelled = 0;       ///< Rows that hold `none`
  std::vector<std::uint32_t> names; ///< For each row, shifted, with 0 for none
  std::string warning;              ///< If `none` may well be a region
};

std::vector<Option>
ownLabelOptions();

/// Whether any of them is given. Throws UsageError for a bad value.
bool
usesOwnLabels(const Arguments& arguments);

/// Throws io::FileError if there is no such field, or a value is no whole 32-bit
/// number.
OwnLabels
readOwnLabels(const io::Source& source, const Arguments& arguments);

/// For the summary.
std::string
describe(const OwnLabels& labels);

} // namespace vsa_pcl::cli
