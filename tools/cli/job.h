// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/cli/segment_options.h>

#include <chrono>

namespace vsa_pcl::cli {

class Stopwatch {
public:
  /// The seconds since the last call, or since it was made.
  double
  lap()
  {
    const auto last = start_;
    start_ = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(start_ - last).count();
  }

private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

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
