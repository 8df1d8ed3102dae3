// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/outline/coverage.h>
#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// Where a facet lies among those of its curved primitive.
struct FacetLayout {
  Index cell = 0; ///< Its number in the region's tessellation
  /// Anticlockwise in the patch's plane. At a pole, two coincide.
  std::array<Eigen::Vector2d, 4> corners;
  /// The cell across the side that starts at each corner, or no_index.
  std::array<Index, 4> neighbours;
  /// The share of the way from each side to the opposite one within which only the
  /// coverage's outermost surfels lie. Opposite sides have the same.
  std::array<double, 2> rims;
};

/// A *patch* is the planar part of a region that a mesher works on: all of a flat
/// region, or one part of a curved region.
struct PlanarPatch {
  Label region = unassigned;
  Moments moments;
  PlaneBasis basis;
  /// Regularised patches that are coplanar have the same number.
  Index plane = no_index;
  bool is_regular = false; ///< It was regularised, so its normal must not change
  bool is_pin = false;     ///< It is a side of a thin pin, whose points lie around it
  double rms_residual = 0; ///< The RMS distance of its points from the plane
  double tolerance = 0;    ///< The tolerance of its region
  /// The tolerance for simplifying its outlines. It is smaller than a large
  /// `tolerance`, since noise along the normal need not blur a border.
  double outline_tolerance = 0;
  Coverage coverage;
  std::optional<FacetLayout> facet; ///< If it is a regular facet of a curved primitive
  /// Its points, kept only if it is narrow enough to be all or half of a pin.
  Points points;
};

/// What the solid and the surface mesher need to know about a scan and its regions. Its
/// coordinates are translated and scaled so that the patches lie in the unit ball.
struct Scene {
  Eigen::Vector3d origin;
  double unit = 1;
  /// Its columns are the scene's axes in the cloud. They are rotated only for
  /// buildings, which are reconstructed with z up.
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  Eigen::Vector3d up = Eigen::Vector3d::UnitZ(); ///< In the cloud
  double tolerance = 0;                          ///< The tolerance of a typical patch
  double outline_tolerance = 0; ///< The outline tolerance of a typical patch
  double spacing = 0;           ///< The mean spacing, weighted by area
  double area = 0;              ///< The total area of the patches' coverage
  std::vector<PlanarPatch> patches;
  Points outliers;         ///< A sample of the points that are in no patch
  double outlier_area = 0; ///< The area that each outlier would represent in a patch

  Eigen::Vector3d
  inCloud(const Eigen::Vector3d& point) const
  {
    return origin + unit * (axes * point);
  }

  Eigen::Vector3d
  fromCloud(const Eigen::Vector3d& point) const
  {
    return axes.transpose() * (point - origin) / unit;
  }
};

/// Makes the patches and finds their coverage. Regions that are curved by more than
/// their tolerance are cut into several patches, and regions without an area are left
/// out. If `tolerance` is 0, each region keeps its own. Throws std::invalid_argument if
/// no region has an area.
Scene
describeScene(const Scan& scan,
              const Regions& regions,
              double tolerance,
              const Progress& progress);

} // namespace vsa_pcl
