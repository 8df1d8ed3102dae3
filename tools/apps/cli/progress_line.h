// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/stopwatch.h>
#include <vsa_pcl/base/context.h>

namespace vsa_pcl::cli {

/// Shows the progress of a long run on one line of stderr, if that is a terminal. The
/// destructor erases the line.
class ProgressLine {
public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine&
  operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void
  show(Stage stage, double share);

private:
  Stopwatch watch_;
  double seconds_ = 0;
  int shown_ = -1; ///< In percent
};

} // namespace vsa_pcl::cli
