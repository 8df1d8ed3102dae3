// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/curved_shape.h>
#include <vsa_pcl/segmentation/primitives/fitting.h>

namespace vsa_pcl::primitives {

/// Measures a curved surface that was fitted to these samples. They are in Morton
/// order, so that errors which close samples share can be told.
CurvedShape
measureShape(const Primitive& surface, const Samples& samples);

/// The surface that has a shape's dimensions, and the orientation of its present one.
Primitive
surfaceOf(const CurvedShape& shape);

} // namespace vsa_pcl::primitives
