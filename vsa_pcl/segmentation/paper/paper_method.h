// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/labelling.h>

namespace vsa_pcl {

/// The paper's segmentation: every valid row is a point with its own normal and weight,
/// and the energy is L2,1.
Labelling
runPaperMethod(const CloudView& input,
               const Settings& settings,
               Search& search,
               const Progress& progress);

} // namespace vsa_pcl
