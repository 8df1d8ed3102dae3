// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/geometry/plane.h>
#include <vsa_pcl/meshing/settings.h>

#include <array>
#include <string>

namespace vsa_pcl {

/// See pcl::vsa::MeshMeasures.
struct MeshMeasures {
  double area = 0;
  double volume = 0;
  double mean_distance = 0;
  double max_distance = 0;
};

/// A region's faces as data. See pcl::vsa::SegmentShape.
struct RegionShape {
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

/// Regions that have points, but have lost a face or got none.
struct Omission {
  std::string cause; ///< For the user, to follow "since"
  Indices regions;   ///< Ascending
};

/// A sentence for the user, who knows each region by the name at its label.
std::string
describe(const Omission& omission, const std::vector<std::uint32_t>& names);

/// All in the cloud's coordinates.
struct Meshing {
  Mesh mesh;
  MeshMethod method = MeshMethod::automatic; ///< As used
  std::string reason;                        ///< Why it was chosen, if it was
  double tolerance = 0;                      ///< As used; 0 with the paper's methods
  std::vector<RegionShape> shapes;           ///< None with the paper's methods
  /// For each region, its plane. A closed mesh faces outward, whichever side was seen,
  /// and turns them with it.
  std::vector<Plane> planes;
  std::vector<Omission> omissions;
  MeshMeasures measures;
};

} // namespace vsa_pcl
