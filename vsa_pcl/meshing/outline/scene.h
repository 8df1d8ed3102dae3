// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/outline/coverage.h>
#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// A region that is flat, or a facet of one that is curved.
struct PlanarPatch {
  Label region = unassigned;
  Moments moments;
  PlaneBasis basis;
  Index plane = no_index;  ///< Regular primitives that are coplanar have the same
  bool is_regular = false; ///< Its direction is exact, and must stay
  bool is_pin = false;     ///< It is a side of a thin pin, whose points lie around it
  double rms_residual = 0; ///< The RMS distance of its points from the plane
  double tolerance = 0;    ///< Its region's
  /// The tolerance for its outlines. It is finer if that is wide, since noise that is
  /// deep need not blur a border.
  double outline_tolerance = 0;
  Coverage coverage;
  Points points; ///< Only if it is so narrow that it may be all of a pin, or half
};

/// What the solid and the surface mesher need to know of a scan and its regions. It is
/// moved and scaled so that the primitives lie in the unit ball.
struct Scene {
  Eigen::Vector3d origin;
  double unit = 1;
  double tolerance = 0; ///< That of a typical primitive, for what no single one decides
  double outline_tolerance = 0; ///< Likewise
  double spacing = 0;           ///< That of a typical part of the surface
  double area = 0;              ///< Of all the footprints
  std::vector<PlanarPatch> patches;
  Points outliers;         ///< Some of the points that are in no primitive
  double outlier_area = 0; ///< That each of them would stand for in a primitive

  Eigen::Vector3d
  inCloud(const Eigen::Vector3d& point) const
  {
    return origin + unit * point;
  }

  Eigen::Vector3d
  fromCloud(const Eigen::Vector3d& point) const
  {
    return (point - origin) / unit;
  }
};

/// Regions that are curved by more than their tolerance are cut into facets, and those
/// without an area are left out. A tolerance of 0 stands for the regions' own. Throws
/// std::invalid_argument if no region has an area.
Scene
describeScene(const Scan& scan,
              const Regions& regions,
              double tolerance,
              const Progress& progress);

} // namespace vsa_pcl
