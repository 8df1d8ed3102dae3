// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/roof_scene.h>

// Finds the elevations of a component's ground and ceiling, in the units of its
// RoofScene. The scene's first points are those of the component.

namespace vsa_pcl::building {

/// Returns the elevation that the user gave, or else a low quantile of the ground
/// points around the component, so that a building on a slope floats nowhere. Returns
/// nothing if there is neither.
std::optional<double>
findKnownGround(const Survey& survey, const Indices& component, const RoofScene& scene);

/// Returns the elevation of the lowest point that is not a gross error.
double
findLowest(const RoofScene& scene);

/// Whether points that are on no roof rise from the lowest elevation toward a higher
/// roof. That elevation is then the ground, since a scan that shows walls would also
/// show those under a low roof.
bool
doWallsStandOn(const Survey& survey,
               const Indices& component,
               const RoofScene& scene,
               double lowest);

/// Sets the planes of the ground and the ceiling, once the roofs are found. A ground
/// that is not known is put just under the roofs, unless `lowest` is lower.
/// The ceiling lies over the first `measured` points, and ignores those of inferred
/// roofs.
void
setElevations(RoofScene& scene, std::size_t measured, double lowest, bool is_known);

} // namespace vsa_pcl::building
