// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/las/las_file.h>

// LASzip trusts the counts and sizes in a file, and allocates by them, so they are
// checked first. Both functions throw FileError.
namespace vsa_pcl::io::las {

/// The file's head with nothing but what the decoder needs. LASzip frees a wild pointer
/// if it fails among the records.
std::string
makeBareHead(const Input& input, const File& file);

/// Where in the file the last point may end.
struct PointsEnd {
  std::size_t earliest;
  std::size_t latest;
};

/// Checks the chunks in the whole file's bytes, and takes empty ones that LASzip would
/// refuse out of their table.
PointsEnd
prepareChunks(const Input& input, const File& file, std::string& whole);

} // namespace vsa_pcl::io::las
