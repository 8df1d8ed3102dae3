// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/cloud/cloud.h>
#include <vsa_pcl/cloud/lists.h>

namespace vsa_pcl {

/// The distinct valid positions of a cloud, in Morton order: sites that are close in
/// the list are close in space. The order does not depend on that of the input.
struct Sites {
  Eigen::Vector3d origin = Eigen::Vector3d::Zero(); ///< Amid the bulk of the points
  Points points;                                    ///< About the origin
  Lists rows; ///< For each site, the input's rows that lie on it, ascending

  /// One row of the input for each site.
  Indices
  firstRows() const;
};

Sites
findSites(const Points& input);

} // namespace vsa_pcl
