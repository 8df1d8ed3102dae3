// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/findings.h>

namespace vsa_pcl {

/// Our segmentation: by a distance tolerance, a number of regions, both or neither.
Findings
runPlaneMethod(const CloudView& input,
               const Settings& settings,
               Search& search,
               const Progress& progress);

} // namespace vsa_pcl
