// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl {

/// Returns each patch's dominant direction: the one to which much of its outlines'
/// length is parallel or orthogonal, as in most man-made objects. It is zero if there
/// is none. A small patch gives a poor estimate, so it takes the direction of a large
/// patch if that fits its outlines.
Points2
findDominantDirections(const std::vector<std::vector<Outline>>& outlines,
                       const Scene& scene);

/// Returns the direction to which most of the length of these edge vectors is parallel
/// or orthogonal. There must be at least one, and none may be zero.
Eigen::Vector2d
findDominantDirection(Points2 edges);

/// Returns the dominant direction, rotated by the multiple of 90 degrees that brings it
/// nearest to `direction`.
Eigen::Vector2d
alongDominantDirection(const Eigen::Vector2d& dominant_direction,
                       const Eigen::Vector2d& direction);

} // namespace vsa_pcl
