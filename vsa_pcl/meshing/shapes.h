// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/cloud/moments.h>
#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/survey.h>

namespace vsa_pcl {

/// A segment's faces as data. See pcl::vsa::SegmentShape.
struct SegmentShape {
  /// For each face, largest first: the outer ring, then the holes.
  std::vector<std::vector<Vertices>> outlines;
  double area = 0;
  Eigen::Vector3d normal = Eigen::Vector3d::Zero();
  std::array<Eigen::Vector3d, 4> rectangle{normal, normal, normal, normal};
  double slope = 0;
  double azimuth = 0;

  Index size = 0; ///< The points that lie in its planar pieces, and their spread
  Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
};

/// In the cloud's coordinates, for each segment up to the last that has a region.
std::vector<SegmentShape>
findShapes(const Model& model, const Survey& survey);

/// The corners of the rectangle of least area around some points, anticlockwise, with a
/// long side first.
std::array<Eigen::Vector2d, 4>
findSmallestRectangle(Points2 points);

} // namespace vsa_pcl
