// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

#include <array>

namespace vsa_pcl {

/// A surfel of a contour.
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

/// Two surfels that face each other.
using FacingPair = std::array<ContourPoint, 2>;
/// Forward on the first contour, and back on the second.
using FacingBorder = std::vector<FacingPair>;

/// The contours of all primitives, in space.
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

/// Where the contours of near-parallel neighbours run side by side, and on no crease.
/// No two share a step.
std::vector<FacingBorder>
findFacingBorders(const ContourView& view);

} // namespace vsa_pcl
