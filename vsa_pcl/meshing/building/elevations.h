// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/roof_scene.h>

// The heights of a lot's ground and ceiling, in the units of its roofscape, whose first
// points are the lot's.

namespace vsa_pcl::building {

/// As it was given, or else a low one of the heights of the ground's points around the
/// lot, so that it floats nowhere on a slope.
std::optional<double>
findKnownGround(const Survey& survey, const Indices& component, const RoofScene& scene);

/// That of the lowest point that is not false.
double
findLowest(const RoofScene& scene);

/// Whether points in no roof rise from the lowest level toward a higher roof. That
/// level is then the ground, since a scan that shows walls shows those under a low
/// roof too.
bool
doWallsStandOn(const Survey& survey,
               const Indices& component,
               const RoofScene& scene,
               double lowest);

/// Once there are roofs. A ground that is not known goes under them, if `lowest` is
/// not.
void
setElevations(RoofScene& scene, double lowest, bool is_known);

} // namespace vsa_pcl::building
