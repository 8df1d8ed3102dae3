// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/cli/segment_options.h>
#include <tools/cli/stopwatch.h>

namespace vsa_pcl::cli {

struct Seconds {
  double read = 0;
  double normals = 0;
  double segment = 0;
  double mesh = 0;
  double write = 0;
};

/// A file on its way through a tool.
struct Job {
  Scan scan;
  Segmenter segmenter;
  std::vector<pcl::PointIndices> clusters;
  Seconds seconds;
};

/// Reads the input and segments it, with the segmenter as configure() left it.
void
readAndSegment(Job& job,
               const std::filesystem::path& input,
               const Arguments& arguments);

/// Prints a few lines on what was read and found.
void
printSummary(const Job& job);

} // namespace vsa_pcl::cli
