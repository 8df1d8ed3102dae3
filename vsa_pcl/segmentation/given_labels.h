// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/segmentation.h>

namespace vsa_pcl {

/// Measures regions that something else has found, and numbers them as segment() does.
/// A region's L2,1 error is NaN if one of its points has no normal.
Segmentation
describeLabels(const CloudView& input, Labels labels, const Eigen::Vector3f& viewpoint);

} // namespace vsa_pcl
