// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl {

/// Two planes get a seam instead of a crease if the sine of their angle is below this.
constexpr double seam_sine = 0.25;

/// Near-parallel neighbours, as on terrain or a warped wall, seldom meet where their
/// planes intersect. Where their contours run side by side, away from any crease, this
/// gives both the same few straight runs, each in its own plane. Such a shared border
/// is a *seam*. A run that does follow the planes' intersection becomes a crease.
void
findSeams(std::vector<std::vector<Contour>>& contours,
          const Points2& dominant_directions,
          const Scene& scene);

} // namespace vsa_pcl
