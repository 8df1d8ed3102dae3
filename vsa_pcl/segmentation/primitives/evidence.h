// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/primitives/mosaic.h>

namespace vsa_pcl::primitives {

/// Whether these nodes show a surface. It must have been seen from some angle, and they
/// must tell its normal and its radii. A curved one must also bend more than a sensor
/// bends a plane.
bool
isEvident(const Mosaic& mosaic, const Fit& fit, const Indices& nodes);

/// Whether an evident surface may become a piece. It must not lie in clutter. A curved
/// one must fit about as well as the planar regions did, which it does not if it only
/// rounds off a crease. A plane must border on curved pieces, since the planar stage
/// has found all others. An exact surface is always welcome.
bool
isWelcome(const Mosaic& mosaic, const Fit& fit, const Indices& nodes);

} // namespace vsa_pcl::primitives
