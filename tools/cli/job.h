// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/cli/segment_options.h>
#include <tools/cli/stopwatch.h>
#include <tools/cli/viewing.h>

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
  Source source;
  Segmenter segmenter;
  bool has_own_labels = false; ///< The regions are the file's, not the segmenter's
  // For each region:
  std::vector<pcl::PointIndices> clusters;
  std::vector<pcl::vsa::Proxy> proxies;
  std::vector<Indices> adjacency;
  std::vector<std::uint32_t> labels;
  Seconds seconds;
};

/// Reads the input and hands it to the segmenter.
void
read(Job& job, const std::filesystem::path& input, const Arguments& arguments);

/// With the segmenter as configure() left it.
void
segment(Job& job);

/// Takes the regions from the file's field `label` instead. Throws io::FileError if it
/// has none, or a value that is no label.
void
takeOwnLabels(Job& job);

/// The colour of the unassigned points, and then that of each region.
Colours
coloursOf(const Job& job);

/// Whether a finite point has no region.
bool
hasUnassigned(const Job& job);

/// Prints a few lines on what was read and found.
void
printSummary(const Job& job, const Viewing& viewing);

} // namespace vsa_pcl::cli
