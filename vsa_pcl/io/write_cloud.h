// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/output_file.h>
#include <vsa_pcl/io/table/table.h>

#include <optional>

namespace vsa_pcl::io {

/// Returns whether the extension is .las or .laz, in any letter case.
bool
isLas(const std::filesystem::path& path);

/// Returns whether the extension is .las, .laz, .pcd or .ply.
bool
isCloudOutput(const std::filesystem::path& path);

/// Writes every row and field of the table, with a field `label` that holds one label
/// per row, and closes the file without committing it. If the table has a field `label`
/// already, returns the name under which that was kept.
/// Throws FileError for another extension, for .las or .laz unless the table is from
/// LAS, or for a failed write, and std::invalid_argument for another number of labels.
std::optional<std::string>
writeLabeledCloud(OutputFile& file,
                  const Table& table,
                  const std::vector<std::uint32_t>& labels);

/// Writes a labelled cloud to a binary stream. `name` selects the format and appears
/// in messages.
std::optional<std::string>
writeLabeledCloud(std::ostream& stream,
                  const std::filesystem::path& name,
                  const Table& table,
                  const std::vector<std::uint32_t>& labels);

} // namespace vsa_pcl::io
