// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/las/las_file.h>

// LASzip trusts the counts and sizes in a file, and allocates by them, so they are
// checked first. Both functions throw FileError.
namespace vsa_pcl::io::las {

/// Returns the file's head with no VLR but LASzip's. LASzip frees an invalid pointer if
/// it fails while parsing VLRs.
std::string
makeBareHead(const Input& input, const File& file);

/// The range of offsets at which the last point may end.
struct PointsEnd {
  std::size_t earliest;
  std::size_t latest;
};

/// Checks the chunks in `whole`, the bytes of the entire file. Removes empty chunks
/// from the chunk table, because LASzip would refuse them.
PointsEnd
prepareChunks(const Input& input, const File& file, std::string& whole);

} // namespace vsa_pcl::io::las
