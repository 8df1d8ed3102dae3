// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl {

/// The distinct valid positions of a cloud, in Morton order: sites that are close in
/// the list are close in space. The order does not depend on that of the input.
struct Sites {
  Eigen::Vector3d origin = Eigen::Vector3d::Zero(); ///< Amid the bulk of the points
  Points points;                                    ///< About the origin
  Indices rows;  ///< For each site, the first row of the input that lies on it
  Edges repeats; ///< A site and one of its further rows, ascending

  /// For each site, all its rows, ascending.
  Lists
  allRows() const;
};

Sites
findSites(const VectorView& input);

} // namespace vsa_pcl
