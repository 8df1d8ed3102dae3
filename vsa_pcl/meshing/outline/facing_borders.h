// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

#include <array>

namespace vsa_pcl {

/// Identifies a surfel of a contour.
struct ContourPoint {
  Index patch = no_index;
  Index contour = no_index;
  Index surfel = no_index;

  auto
  ring() const
  {
    return std::pair(patch, contour);
  }
};

/// Two surfels of different patches that face each other across a gap.
using FacingPair = std::array<ContourPoint, 2>;
/// A sequence of such pairs. It runs forward on the first contour, and backward on
/// the second.
using FacingBorder = std::vector<FacingPair>;

/// Gives access to the contours of all patches in 3D.
struct ContourView {
  const Contour&
  contourOf(const ContourPoint& point) const
  {
    return contours[point.patch][point.contour];
  }

  const PlaneBasis&
  basisOf(const ContourPoint& point) const
  {
    return scene.patches[point.patch].basis;
  }

  Eigen::Vector3d
  at(const ContourPoint& point) const
  {
    return basisOf(point).lift(contourOf(point).surfels[point.surfel].at);
  }

  Eigen::Vector3d
  midpointOf(const FacingPair& pair) const
  {
    return (at(pair[0]) + at(pair[1])) / 2;
  }

  const std::vector<std::vector<Contour>>& contours;
  const Scene& scene;
};

/// Finds where the contours of near-parallel neighbours run side by side, away from any
/// crease. Each surfel is paired with the nearest one that faces it, and consecutive
/// pairs are chained. No two results share a step of a contour.
std::vector<FacingBorder>
findFacingBorders(const ContourView& view);

} // namespace vsa_pcl
