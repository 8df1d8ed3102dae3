// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/arguments.h>

#include <functional>

namespace vsa_pcl::cli {

struct Tool {
  const char* name;
  const char* usage; ///< What follows the name in the first line of the help
  const char* purpose;
  std::vector<OptionGroup> options;
  std::function<void(const Arguments&)> run;
};

/// Parses the command line and runs the tool. Returns the exit status: 0 when done, 1
/// for a bad file or a failed write, 2 for bad usage.
int
runTool(const Tool& tool, int argc, const char* const* argv);

/// Throws UsageError unless exactly two files are named.
void
requireInputAndOutput(const Arguments& arguments);

} // namespace vsa_pcl::cli
