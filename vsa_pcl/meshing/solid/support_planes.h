// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl::solid {

/// A point at which a support plane is needed, with the area that was scanned there.
struct SupportSample {
  Eigen::Vector3d at; ///< The position, on the plane
  float area;
  float extension; ///< How far beyond this point the plane may be needed
  Index patch;     ///< Its patch, or no_index if it has none
};

/// A plane on which the solid may have faces.
struct SupportPlane {
  enum Kind {
    scanned,   ///< The plane of some patches
    facet,     ///< That of a curved region's facet, which it shares with no other
    pin,       ///< A side of a thin pin
    auxiliary, ///< A side plane or a chamfer, where the patches alone don't close
    cap,       ///< It closes an opening in the scan
    box        ///< It only bounds cells
  };

  /// Returns the cost of a unit of area on this plane, where a unit that is covered
  /// with points gains 1. A cap is cheap and the box is expensive, so that the solid
  /// ends where the scan does.
  double
  costPerArea() const
  {
    constexpr std::array<double, 6> costs{0.4, 0.4, 0.4, 0.5, 0.1, 4};
    return costs[kind];
  }

  /// Whether faces on it are kept even if they hardly change the volume.
  static bool
  isDetail(Kind own)
  {
    return own == facet || own == pin;
  }

  Kind kind;
  PlaneBasis basis;
  Indices patches = {};
  std::vector<SupportSample> samples = {};
};

using SupportPlanes = std::vector<SupportPlane>;

/// Estimates the noise as the lower quartile of the patches' RMS residuals. The larger
/// residuals come from curvature.
double
noiseOf(const Scene& scene);

/// Returns the patches' planes. Patches share a plane if it fits their points nearly as
/// well as their own planes do, since two planes that nearly coincide enclose slivers.
SupportPlanes
findSupportPlanes(const Scene& scene, double simplicity);

} // namespace vsa_pcl::solid
