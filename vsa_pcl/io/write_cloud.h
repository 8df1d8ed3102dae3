// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/output_file.h>
#include <vsa_pcl/io/table/added_fields.h>
#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// Returns whether the extension is .las or .laz, in any letter case.
bool
isLas(const std::filesystem::path& path);

/// Returns whether the extension is .las, .laz, .pcd or .ply.
bool
isCloudOutput(const std::filesystem::path& path);

/// Writes every row and field of the table and then the added fields, and closes the
/// file without committing it. Returns the table's fields that had their names.
/// Throws FileError for another extension, for .las or .laz unless the table is from
/// LAS, or for a failed write, and std::invalid_argument for another number of values.
RenamedFields
writeLabeledCloud(OutputFile& file, const Table& table, const AddedFields& added);

/// Writes a labelled cloud to a binary stream. `name` selects the format and appears
/// in messages.
RenamedFields
writeLabeledCloud(std::ostream& stream,
                  const std::filesystem::path& name,
                  const Table& table,
                  const AddedFields& added);

} // namespace vsa_pcl::io
