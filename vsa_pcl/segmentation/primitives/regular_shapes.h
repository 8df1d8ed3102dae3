// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl::primitives {

/// A curved region that is to be made regular.
struct RegularShape {
  CurvedShape* shape;
  double allowance;     ///< The greatest squared Mahalanobis distance that it may move
  Eigen::Vector3d axis; ///< The direction that its axis must get, of either sign
};

/// Gives the shapes their axes. Then makes them coaxial or concentric, and their radii
/// equal, as far as their allowances reach. The most certain ones lead.
void
makeShapesRegular(const std::vector<RegularShape>& shapes);

} // namespace vsa_pcl::primitives
