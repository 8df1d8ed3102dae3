// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/labelling.h>

namespace vsa_pcl {

/// Our segmentation: by a distance tolerance, a number of regions, both or neither.
Labelling
runPlaneMethod(const CloudView& input,
               const Settings& settings,
               Search& search,
               const Progress& progress);

} // namespace vsa_pcl
