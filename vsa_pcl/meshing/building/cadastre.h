// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/component.h>
#include <vsa_pcl/meshing/building/survey.h>

namespace vsa_pcl::building {

/// Returns a component for each polygon of the footprints, in their order. One that
/// can't be built has its failure set. Throws std::invalid_argument if none lies over
/// the survey.
std::vector<Component>
divideByFootprints(const Survey& survey, const Footprints& footprints);

/// Whether a place is within a polygon, by the even-odd rule.
bool
isInside(const Rings& rings, const Eigen::Vector2d& place);

/// Returns the solid between two heights over a polygon, whose inside is to the left of
/// its edges. Returns nothing if that is not valid. The floor has boundary 0.
std::optional<Model>
makePrism(const Rings& rings, double bottom, double top);

} // namespace vsa_pcl::building
