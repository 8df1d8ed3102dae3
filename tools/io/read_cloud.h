// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/io/file_error.h>
#include <tools/io/table.h>

#include <filesystem>
#include <iosfwd>

namespace vsa_pcl::io {

struct ReadOptions {
  /// Names for the file's first columns or fields, in place of its own. `_` leaves one
  /// out. Messages call this option `-columns`.
  std::vector<std::string> columns;
};

/// Reads a cloud in the format that the extension names; see docs/formats.md. The
/// result has coordinates and at least one row. Throws FileError otherwise.
Table
readCloud(const std::filesystem::path& path, const ReadOptions& options = {});

/// The same from a binary stream that can seek. `name` gives the format and stands in
/// messages.
Table
readCloud(std::istream& stream,
          const std::filesystem::path& name,
          const ReadOptions& options = {});

} // namespace vsa_pcl::io
