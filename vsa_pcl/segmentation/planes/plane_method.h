// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// Our segmentation: by a distance tolerance, a number of regions, both or neither.
Labelling
runPlaneMethod(const Scan& scan, const Settings& settings, const Context& context);

} // namespace vsa_pcl
