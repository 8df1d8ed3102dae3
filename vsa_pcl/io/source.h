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
  /// The ground is kept then, and a LAS file's buildings are chosen if no classes are.
  bool is_for_buildings = false;
};

/// A file's cloud, in its own coordinates. The engine gets them with z in the unit of x
/// and y, and with NaN for the points that are left out.
struct Source {
  std::filesystem::path path;
  SourceOptions options;
  Table table;
  /// What the engine gets in place of the table's own, as where it can't read those.
  std::vector<Eigen::Vector3d> points;
  Normals normals;
  std::vector<Eigen::Vector3d>
      ground_points;          ///< Of those that are left out, for buildings
  Eigen::AlignedBox3d bounds; ///< Of the finite points
  Eigen::AlignedBox3d bulk;   ///< The same without far strays, such as 0,0,0 on a map
  std::size_t finite_points = 0;
  std::size_t unwanted_points = 0; ///< Those of them that are left out for their class
  bool has_normals = false;
  std::optional<Eigen::Vector3d> viewpoint; ///< The user's

  /// Valid while this is unchanged.
  ScanView
  view() const;

  /// A point or a plane, from the engine's coordinates to the file's.
  template <typename Thing>
  Thing
  toFile(const Thing& thing) const
  {
    return table.system.toFile(thing);
  }
};

/// Throws FileError.
Source
loadSource(const std::filesystem::path& path, const SourceOptions& options);

/// The same from a table that is there. The path stands in messages.
Source
makeSource(Table table,
           const std::filesystem::path& path,
           const SourceOptions& options);

/// The field that is spelled so or else, in another letter case, named so. Null if
/// there is none.
const Field*
findField(const Source& source, const std::string& name);

/// For a message: "x, y, z".
std::string
listFields(const Source& source);

} // namespace vsa_pcl::io
