// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl {

/// For each primitive, the direction that much of its outlines' length runs along or
/// across, as it does in most built things. It is zero if there is none. A small
/// primitive can hardly tell its own, and takes that of a large one if it suits.
Points2
findDominantDirections(const std::vector<std::vector<Outline>>& outlines,
                       const Scene& scene);

/// The direction that most of the length of these sides runs along or across. There
/// must be some, and none is zero.
Eigen::Vector2d
findDominantDirection(Points2 edges);

/// Of the main direction and its three quarter turns, the nearest to a direction.
Eigen::Vector2d
alongDominantDirection(const Eigen::Vector2d& dominant_direction,
                       const Eigen::Vector2d& direction);

} // namespace vsa_pcl
