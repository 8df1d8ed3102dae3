// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/las/las_file.h>

#include <functional>

// The compressed points of a LAZ file, through LASzip. All else in it is LAS. Without
// that library, missing_libraries.cpp stands in, and refuses.
namespace vsa_pcl::io::las {

constexpr const char* why_no_laz =
    "LAZ needs the library LASzip, which this build was made without";

bool
canCompress();

/// Calls `take` with each point's bytes, as LAS has them. The
/// input must be at the first point.
void
readCompressed(Input& input,
               const File& file,
               const std::function<void(const char*)>& take);

/// The record that tells how such points are compressed. `name` stands in a FileError.
std::string
makeLaszipRecord(const std::string& name, unsigned format, std::size_t point_bytes);

/// Encodes the points that `point_at(row)` gives. The stream must be able to seek, and
/// hold all that stands before them in the file.
void
writeCompressed(std::ostream& stream,
                const std::string& name,
                unsigned format,
                std::size_t point_bytes,
                std::size_t points,
                const std::function<const char*(std::size_t)>& point_at);

} // namespace vsa_pcl::io::las
