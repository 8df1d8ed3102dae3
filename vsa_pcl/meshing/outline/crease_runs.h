// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// A side on a crease stops so many tolerances short of the other plane, so that faces
/// which can't be joined there don't touch.
constexpr double clearance = 0.02;

/// Gives each primitive's contours their creases: the stretches that run along the line
/// in which its plane meets that of a primitive nearby.
void
findCreases(std::vector<std::vector<Contour>>& contours,
            const Scene& scene,
            const Contacts& contacts);

} // namespace vsa_pcl
