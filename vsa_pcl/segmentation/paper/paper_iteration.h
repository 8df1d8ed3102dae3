// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/partition/partition.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// Runs the paper's pipeline (Figure 4) on an empty partition. It always terminates,
/// with every point in a connected region and, unless split is off, every region's
/// error within eta. Returns the energy after each iteration. `progress` receives an
/// increasing fraction of the work.
std::vector<double>
iterate(Partition<NormalEnergy>& partition,
        const Indices& seeds,
        const PaperSettings& settings,
        const Progress& progress = {});

} // namespace vsa_pcl
