// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl {

/// Planes that turn by less than an angle with this sine are left to findSeams().
constexpr double seam_sine = 0.25;

/// Near-parallel neighbours, as on terrain or a warped wall, seldom meet where their
/// planes do. Where their contours run side by side and on no crease, this gives both
/// the same few straight runs, each in its own plane: a *seam*. A run that follows
/// the line in which the planes cross becomes a crease.
void
findSeams(std::vector<std::vector<Contour>>& contours,
          const Points2& dominant_directions,
          const Scene& scene);

} // namespace vsa_pcl
