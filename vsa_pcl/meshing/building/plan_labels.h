// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/building/plan_energy.h>

namespace vsa_pcl::building {

/// A roofing that costs little: no small change makes it cheaper.
RoofLabels
chooseRoofs(const Arrangement& plan,
            const PlanEnergy& energy,
            const Progress& progress);

} // namespace vsa_pcl::building
