// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

#include <optional>

namespace vsa_pcl::compare {

/// The user's choices for the view, from -up and -look.
struct ViewOptions {
  std::optional<Eigen::Vector3d> up;
  std::optional<Eigen::Vector2d> look; ///< Azimuth and elevation, in degrees
};

/// An orthographic view of a scan, relative to its origin.
struct View {
  /// The rows point to the right, up, and toward the eye.
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  Eigen::AlignedBox3d bounds; ///< The bounding box along those axes, without outliers
  /// For each region, whether it is culled because it blocks the view, as a room's
  /// ceiling and near walls do.
  std::vector<bool> is_cut;
};

/// Tries views from all around, and returns the one that shows the most of the regions'
/// front sides.
View
chooseView(const Scan& scan, const Regions& regions, const ViewOptions& requested);

/// Returns a colour with diffuse shading for this normal. The light comes from the
/// upper left of the eye.
std::uint32_t
shade(std::uint32_t colour, const Eigen::Vector3d& normal, const View& view);

} // namespace vsa_pcl::compare
