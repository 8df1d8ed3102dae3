// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/file_error.h>
#include <vsa_pcl/io/table/table.h>

#include <filesystem>
#include <iosfwd>

namespace vsa_pcl::io {

/// The intrinsics of a pinhole camera, in pixels from the centre of the top left pixel.
struct DepthCamera {
  double fx = 0;
  double fy = 0;
  double cx = 0;
  double cy = 0;
  /// Depth units per metre. A value below 1 is taken for metres per unit.
  double depth_scale = 1000;
};

/// Options for readCloud. Messages refer to them by the names of the tools' options.
struct ReadOptions {
  /// Names that replace those of the file's first columns or fields. `_` omits a field.
  std::vector<std::string> columns;
  std::optional<DepthCamera> camera = {}; ///< Required for a depth image
  /// If not 0, this many points are sampled on a mesh's faces and replace its vertices.
  std::size_t samples = 0;
  /// Units that overrule those of the file and of `crs`.
  CoordinateSystem units = {};
  /// The range of points to read from an uncompressed LAS file.
  std::size_t first_point = 0;
  std::size_t most_points = std::numeric_limits<std::size_t>::max();
  /// EPSG codes, as from parseCrs, that overrule the file's. They imply their units.
  CoordinateSystem crs = {};
};

/// Reads a cloud in the format that the extension names; see docs/formats.md. The
/// result has coordinates and at least one row. Throws FileError otherwise.
Table
readCloud(const std::filesystem::path& path, const ReadOptions& options = {});

/// Reads a cloud from a seekable binary stream. `name` selects the format and appears
/// in messages.
Table
readCloud(std::istream& stream,
          const std::filesystem::path& name,
          const ReadOptions& options = {});

} // namespace vsa_pcl::io
