// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// Clipping drops the parts of an outline that are narrower than this many tolerances.
constexpr double sliver_tolerances = 0.2;

/// Whether near-parallel neighbours share a seam, or each keeps its own border.
enum class Seams { shared, apart };

/// Returns each patch's borders as simple polygons that neither intersect nor touch.
/// Holes run clockwise. The rings of the coverage become contours, get their creases
/// and seams, and are simplified. Where the results intersect, the error bounds are
/// tightened, and as a last resort the outlines are clipped.
std::vector<std::vector<Outline>>
traceOutlines(const Scene& scene,
              const Contacts& contacts,
              double simplicity,
              Seams seams);

} // namespace vsa_pcl
