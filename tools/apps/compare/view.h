// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

#include <optional>

namespace vsa_pcl::compare {

/// What the user has said of the view.
struct ViewWishes {
  std::optional<Eigen::Vector3d> up;
  std::optional<Eigen::Vector2d> look; ///< Azimuth and elevation, in degrees
};

/// A parallel view of a scan, about its origin.
struct View {
  /// Its rows point to the right, up, and toward the eye.
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  Eigen::AlignedBox3d frame; ///< Along those axes, around all but the outlying points
  /// For each region, whether it is left out since it stands in the way, as a room's
  /// ceiling and near walls do.
  std::vector<bool> is_cut;
};

/// Tries views from all round, and takes the one that shows most of the regions'
/// fronts.
View
chooseView(const Scan& scan, const Regions& regions, const ViewWishes& wishes);

/// A colour as it looks on a plane, in light from above the left of the eye.
std::uint32_t
shade(std::uint32_t colour, const Eigen::Vector3d& normal, const View& view);

} // namespace vsa_pcl::compare
