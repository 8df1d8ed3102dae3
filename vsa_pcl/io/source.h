// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/classes.h>
#include <vsa_pcl/io/read_cloud.h>
#include <vsa_pcl/scan/view.h>

#include <Eigen/Geometry>

namespace vsa_pcl::io {

struct SourceOptions {
  ReadOptions reading = {};
  ClassChoice classes = {};
};

/// A file's cloud, in its own coordinates and units, as the engine can read it.
struct Source {
  std::filesystem::path path;
  SourceOptions options;
  Table table;
  /// Copies of the table's points and normals, if their types or layout need converting
  std::vector<Eigen::Vector3d> points;
  Normals normals;
  std::shared_ptr<const Classification> classification; ///< Null if there is none
  Eigen::AlignedBox3d bounds;                           ///< Of the finite points
  Eigen::AlignedBox3d bulk; ///< The same without far outliers, such as 0,0,0 on a map
  std::size_t finite_points = 0;
  bool has_normals = false;

  /// The view is valid while this source is unchanged.
  ScanView
  view() const;

  /// Converts a point or a plane of the engine's results to the file's unit of z.
  template <typename Thing>
  Thing
  toFile(const Thing& thing) const
  {
    return table.system.toFile(thing);
  }
};

/// Reads a file. Throws FileError.
Source
loadSource(const std::filesystem::path& path, const SourceOptions& options);

/// The same for a table that is in memory. The path only names it in messages.
Source
makeSource(Table table,
           const std::filesystem::path& path,
           const SourceOptions& options);

/// Finds the field with exactly this name or, failing that, with this name in another
/// letter case. Returns null if there is none.
const Field*
findField(const Source& source, const std::string& name);

/// For a message: "x, y, z".
std::string
listFields(const Source& source);

} // namespace vsa_pcl::io
