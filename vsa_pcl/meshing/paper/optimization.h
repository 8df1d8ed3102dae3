// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/paper/corners.h>

namespace vsa_pcl {

/// Solves Equation 9: tilts each plane about its centre, and moves each corner's vertex
/// onto all of its planes, at the minimum cost F (Equation 8). F depends on the scale,
/// so lengths are measured in `unit`.
///
/// `normal_weight` is the paper's w for every region. If it is 0, each region gets a
/// weight in proportion to its size, which keeps its plane on its points. Such stiff
/// planes would move a vertex far away where they are near parallel, so each vertex is
/// then also anchored at its initial position.
void
optimizeCorners(std::vector<Corner>& corners,
                std::vector<Plane>& proxies,
                double unit,
                double normal_weight);

} // namespace vsa_pcl
