// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/io/las_file.h>

#include <optional>

// LASzip trusts the counts and sizes in a file, and allocates by them, so they are
// checked first. Both functions throw FileError.
namespace vsa_pcl::io::las {

/// The file's head with nothing but what the decoder needs. LASzip frees a wild pointer
/// if it fails among the records.
std::string
makeBareHead(const Input& input, const File& file);

/// Where in the file's bytes the points end, and the table of their chunks starts, if
/// it has one.
std::optional<std::size_t>
findChunkTable(const Input& input, const File& file, std::string_view bytes);

} // namespace vsa_pcl::io::las
