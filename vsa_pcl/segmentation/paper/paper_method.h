// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl {

/// Segments a scan by the paper's method, Variational Shape Approximation with the L2,1
/// energy. Every valid row is a point with its own normal and weight.
Labelling
runPaperMethod(const Scan& scan, const Settings& settings, const Context& context);

} // namespace vsa_pcl
