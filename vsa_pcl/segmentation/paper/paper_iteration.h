// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/partition/partition.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// The paper's pipeline (Figure 4), on an empty partition. It always ends, with every
/// point in a connected region and, unless split is off, every region within eta.
/// Returns the energy after each iteration. `progress` gets a rising share of the work.
std::vector<double>
iterate(Partition<NormalEnergy>& partition,
        const Indices& seeds,
        const PaperSettings& settings,
        const Progress& progress = {});

} // namespace vsa_pcl
