// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// The paper's segmentation: every valid row is a point with its own normal and weight,
/// and the energy is L2,1.
Labelling
runPaperMethod(const Scan& scan, const Settings& settings, const Context& context);

} // namespace vsa_pcl
