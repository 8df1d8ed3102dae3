// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {

/// What clipping leaves of an outline must be so many tolerances wide.
constexpr double sliver_tolerances = 0.2;

/// Whether near-parallel neighbours get one border, or each its own.
enum class Seams { shared, apart };

/// Each primitive's borders as polygons that neither cross nor touch. Holes run
/// clockwise.
std::vector<std::vector<Outline>>
traceOutlines(const Scene& scene,
              const Contacts& contacts,
              double simplicity,
              Seams seams);

} // namespace vsa_pcl
