// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl {

/// A point amid the valid ones, with zero on each axis along which they lie near zero
/// for their size. Its coordinates are floats, and the difference between it and any
/// float of the cloud's bulk is a float too. Far strays don't move it.
template <typename Scalar>
Eigen::Vector3f
chooseOrigin(const BasicVectorView<Scalar>& points);

} // namespace vsa_pcl
