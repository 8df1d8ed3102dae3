// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// An edge on a crease stops this many tolerances short of the other plane, so that
/// faces which can't be joined there don't touch.
constexpr double clearance = 0.02;

/// The sine of the smallest angle between two planes whose crease can be located.
constexpr double min_crease_sine = 0.02;

/// Returns the line in which the plane `other` intersects the plane `own`, moved inward
/// by the clearance. `direction` is 1 or -1, and chooses the line's direction.
Line
creaseLine(const PlaneBasis& own,
           const PlaneBasis& other,
           double direction,
           const Scene& scene);

/// Finds the creases of each patch's contours: the runs that follow the line in which
/// the patch's plane intersects that of an adjacent patch. Planes are skipped if the
/// sine of the angle between their normals is below `min_sine`. Each patch proposes
/// candidates, and they are accepted greedily, with a preference for those that the
/// other patch proposes too. Those between the facets of one region are known, and come
/// first.
void
findCreases(std::vector<std::vector<Contour>>& contours,
            const Scene& scene,
            const Contacts& contacts,
            double min_sine);

} // namespace vsa_pcl
