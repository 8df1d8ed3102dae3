// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/primitives/noise_field.h>

namespace vsa_pcl::primitives {

/// A cloud that names no viewpoint counts as seen from its zero, which often lies
/// inside a part. Its bores would then be pins. So if the regions are a closed object,
/// and not a room, this turns them to face outward. The labels are those of the sites.
void
faceOutwardIfObject(const Scan& scan,
                    const Labels& labels,
                    const NoiseField& noise,
                    Regions& regions);

} // namespace vsa_pcl::primitives
