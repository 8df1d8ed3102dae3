// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/clusters.h>

namespace vsa_pcl {

/// The lengths that describe the surface around a leaf.
struct LocalScale {
  float noise = 0;   ///< The standard deviation of the points from it
  float spacing = 0; ///< The side of the square that one point stands for
};

/// A wide cluster has the noise of its own residuals. Everything else, such as a crease
/// or a cluster that is thin by chance, takes a median over the nearest two thousand
/// points.
Buffer<LocalScale>
measureLocalScale(const Points& points,
                  const Leaves& leaves,
                  const LeafGraph& links,
                  const Quantization& quantization,
                  const Clusters& clusters);

} // namespace vsa_pcl
