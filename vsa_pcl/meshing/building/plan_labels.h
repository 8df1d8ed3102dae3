// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_energy.h>

namespace vsa_pcl::building {

/// Labels each cell with a roof, at a local minimum of the energy. Alpha-expansion
/// minimises the data and smoothness terms, and a local search then takes the vertex
/// penalties into account.
RoofLabels
chooseRoofs(const Arrangement& plan, const PlanEnergy& energy);

} // namespace vsa_pcl::building
