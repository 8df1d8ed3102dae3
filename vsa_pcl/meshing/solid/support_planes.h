// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl::solid {

/// A place where a plane is wanted, and the surface that was seen there.
struct SupportSample {
  Eigen::Vector3d at; ///< On the plane
  float area;
  float extension; ///< How far beyond it the plane may be needed
  Index patch;     ///< no_index for a point in none
};

/// A plane on which the solid may have faces.
struct SupportPlane {
  enum Kind {
    scanned,   ///< That of some primitives
    pin,       ///< A side of a thin pin
    auxiliary, ///< A wall or a chip, where the primitives alone don't close up
    cap,       ///< It closes an opening in the scan
    box        ///< It only bounds cells
  };

  /// What its surface costs, where surface that is covered with points earns 1. A lid
  /// is cheap, so that the solid ends where the scan does, and the box is far from it.
  double
  costPerArea() const
  {
    constexpr std::array<double, 5> costs{0.4, 0.4, 0.5, 0.1, 4};
    return costs[kind];
  }

  Kind kind;
  PlaneBasis basis;
  Indices patches = {};
  std::vector<SupportSample> samples = {};
};

using SupportPlanes = std::vector<SupportPlane>;

/// The roughness of the flatter regions: that of the others is curvature.
double
noiseOf(const Scene& scene);

/// The primitives' planes. Primitives share one if it is hardly further from their
/// points than their own, since two planes that nearly coincide enclose slivers.
SupportPlanes
findSupportPlanes(const Scene& scene, double simplicity);

} // namespace vsa_pcl::solid
