// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/file_error.h>
#include <vsa_pcl/io/table/table.h>

#include <filesystem>
#include <iosfwd>

namespace vsa_pcl::io {

/// A pinhole camera, in pixels from the middle of the top left one.
struct DepthCamera {
  double fx = 0;
  double fy = 0;
  double cx = 0;
  double cy = 0;
  /// Depth units per metre. A value below 1 is taken for metres per unit.
  double depth_scale = 1000;
};

/// Messages call them by the names of the tools' options.
struct ReadOptions {
  /// Names for the file's first columns or fields, in place of its own. `_` leaves one
  /// out.
  std::vector<std::string> columns;
  std::optional<DepthCamera> camera = {}; ///< A depth image needs it
  /// If not 0, a mesh gives so many points on its faces, in place of its vertices.
  std::size_t samples = 0;
  /// The units that these name hold, whatever the file says.
  CoordinateSystem units = {};
  /// Of a LAS file that is not compressed, only so many points from this one on.
  std::size_t first_point = 0;
  std::size_t most_points = std::numeric_limits<std::size_t>::max();
  /// EPSG codes, as from parseCrs, that overrule the file's. They imply their units.
  CoordinateSystem crs = {};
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
