// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/view.h>

namespace vsa_pcl {

/// A point amid the valid ones, with zero on each axis along which they lie near zero
/// for their size. Its coordinates are floats, and the difference between it and any
/// float of the cloud's bulk is a float too. Far strays don't move it.
Eigen::Vector3f
chooseOrigin(const ScanView& cloud, const std::vector<bool>& excluded = {});

} // namespace vsa_pcl
