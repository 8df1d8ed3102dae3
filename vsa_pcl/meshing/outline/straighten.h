// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/border.h>

namespace vsa_pcl {

/// A polygon of few sides that follows the ring: along its creases, and elsewhere along
/// lines that are fitted to it. A side takes the direction of the grain, if it can
/// within its leeway. The polygon may cross itself.
Outline
straighten(const Ring& ring, const Eigen::Vector2d& grain);

} // namespace vsa_pcl
