// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/added_fields.h>
#include <vsa_pcl/io/table/table.h>

#include <iosfwd>

namespace vsa_pcl::io::las {

/// Writes the LAS file that the table was read from, with the added fields as extra
/// dimensions. Returns its own dimensions that had their names. A `name` in .laz has it
/// compressed. The stream must be empty and able to seek. Throws FileError if the
/// format has no room for them.
RenamedFields
write(std::ostream& stream,
      const std::string& name,
      const Table& table,
      const AddedFields& fields);

/// Returns the bytes that write() puts before and after the points of an uncompressed
/// file with labels alone. The caller must append its label to each point.
std::pair<std::string, std::string>
wrapLabelled(const File& file, const std::string& name);

/// Returns the bytes before and after the file's first `points` points, when these are
/// compressed or decompressed elsewhere and then fill `stored_bytes`. `laszip_record`
/// is the content of the LASzip VLR, and is empty for uncompressed points.
std::pair<std::string, std::string>
wrapRecoded(const File& file,
            const std::string& laszip_record,
            std::size_t points,
            std::size_t stored_bytes);

} // namespace vsa_pcl::io::las
