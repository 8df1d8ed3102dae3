// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/io/read_cloud.h>
#include <vsa_pcl/geometry/points.h>

#include <pcl/point_cloud.h>
#include <pcl/point_types.h>

#include <Eigen/Geometry>

namespace vsa_pcl::cli {

/// A file's cloud, as it stands in the file and as PCL takes it.
struct Source {
  std::filesystem::path path;
  io::Table table;
  /// Its points are the file's less `origin`. Its normals are zero if the file has
  /// none.
  pcl::PointCloud<pcl::PointNormal>::Ptr cloud;
  /// Zero if floats hold the file's coordinates, and else a point amid the cloud.
  Eigen::Vector3d origin = Eigen::Vector3d::Zero();
  Eigen::AlignedBox3d bounds; ///< Of the finite points, in the file's coordinates
  Eigen::AlignedBox3d bulk;   ///< The same without far strays, such as 0,0,0 on a map
  std::size_t finite_points = 0;
  bool has_normals = false;
  /// The user gave one, or the file has one that is not zero
  bool has_viewpoint = false;

  CloudView
  view() const
  {
    const pcl::PointNormal& first = cloud->front();
    return {{first.data, cloud->size(), sizeof first},
            {first.normal, cloud->size(), sizeof first}};
  }
};

/// Throws io::FileError.
Source
loadSource(const std::filesystem::path& path, const io::ReadOptions& options);

/// The values of the field `label`, with 0 for those that are negative or NaN. Throws
/// io::FileError if there is no such field, or a value is no whole 32-bit number.
std::vector<std::uint32_t>
readLabels(const Source& source);

} // namespace vsa_pcl::cli
