// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// The direction that most of the outlines' length runs along or across, as it does in
/// most built things. It is zero if there is none.
Eigen::Vector2d
findMainDirection(const std::vector<Outline>& outlines);

/// Of the main direction and its three quarter turns, the nearest to a direction.
Eigen::Vector2d
alongMainDirection(const Eigen::Vector2d& main_direction,
                   const Eigen::Vector2d& direction);

} // namespace vsa_pcl
