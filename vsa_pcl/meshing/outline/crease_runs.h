// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// A side on a crease stops so many tolerances short of the other plane, so that faces
/// which can't be joined there don't touch.
constexpr double clearance = 0.02;

/// The sine of the least angle between planes whose crease can be placed.
constexpr double min_crease_sine = 0.02;

/// Where another plane crosses a primitive's, less the clearance. `way` is 1 or -1.
Line
creaseLine(const PlaneBasis& own,
           const PlaneBasis& other,
           double direction,
           const Scene& scene);

/// Gives each primitive's contours their creases: the stretches that run along the line
/// in which its plane meets that of a primitive nearby, and turns by at least an
/// angle with this sine.
void
findCreases(std::vector<std::vector<Contour>>& contours,
            const Scene& scene,
            const Contacts& contacts,
            double min_sine);

} // namespace vsa_pcl
