// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/primitives/mosaic.h>

namespace vsa_pcl::primitives {

/// Where two surfaces meet tangentially or at a shallow angle, a band of points fits
/// both, and their residuals can't tell the border. This moves it to where the surfaces
/// are closest, by a watershed on their separation.
void
settleTangentBorders(Mosaic& mosaic);

} // namespace vsa_pcl::primitives
