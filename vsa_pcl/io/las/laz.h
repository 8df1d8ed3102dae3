// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/las/las_file.h>

#include <functional>

// Reads and writes the compressed points of a LAZ file with LASzip. The rest of such a
// file is plain LAS. Without that library, the stubs in missing_libraries.cpp refuse
// the file.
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

/// Returns the LASzip VLR for points of this format and size. `name` appears
/// in a FileError.
std::string
makeLaszipRecord(const std::string& name, unsigned format, std::size_t point_bytes);

/// Compresses the points that `point_at(row)` returns. The stream must be seekable, and
/// must already hold everything that precedes the points in the file.
void
writeCompressed(std::ostream& stream,
                const std::string& name,
                unsigned format,
                std::size_t point_bytes,
                std::size_t points,
                const std::function<const char*(std::size_t)>& point_at);

} // namespace vsa_pcl::io::las
