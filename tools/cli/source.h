// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/io/read_cloud.h>
#include <vsa_pcl/scan/view.h>

#include <Eigen/Geometry>

namespace vsa_pcl::cli {

/// A file's cloud, in its own coordinates.
struct Source {
  std::filesystem::path path;
  io::Table table;
  /// What the engine gets in place of the table's own, as where it can't read those.
  std::vector<Eigen::Vector3d> points;
  Normals normals;
  Eigen::AlignedBox3d bounds; ///< Of the finite points
  Eigen::AlignedBox3d bulk;   ///< The same without far strays, such as 0,0,0 on a map
  std::size_t finite_points = 0;
  bool has_normals = false;
  std::optional<Eigen::Vector3d> viewpoint; ///< The user's

  /// Valid while this is unchanged.
  ScanView
  view() const;
};

/// Throws io::FileError.
Source
loadSource(const std::filesystem::path& path, const io::ReadOptions& options);

/// The field that is spelled so or else, in another letter case, named so. Null if
/// there is none.
const io::Field*
findField(const Source& source, const std::string& name);

/// For a message: "x, y, z".
std::string
listFields(const Source& source);

} // namespace vsa_pcl::cli
