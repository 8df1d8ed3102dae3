// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/units.h>
#include <vsa_pcl/scan/view.h>

#include <pcl/io/vsa_cloud_info.h>

namespace pcl::vsa::detail {

/// The data behind a CloudInfo.
struct FileDescription {
  std::size_t size = 0; ///< The number of points, or 0 if no file was loaded
  /// What was subtracted from the points, after z was scaled to the unit of x and y.
  Eigen::Vector3d origin = Eigen::Vector3d::Zero();
  double z_scale = 1;
  vsa_pcl::io::CoordinateSystem system;
  /// In the cloud's coordinates, and without its points and normals.
  vsa_pcl::ScanView view;
  std::vector<std::string> warnings;
};

} // namespace pcl::vsa::detail
