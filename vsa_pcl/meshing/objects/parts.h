// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/objects/clusters.h>

namespace vsa_pcl::objects {

/// A cluster that may still be merged, with what decides that.
struct Part : Cluster {
  static constexpr std::size_t min_sites = 30; ///< Fewer points give no size

  Vertices sample;
  Points2 hull; ///< In the plan
  Eigen::AlignedBox2d extent;
  double width = 0; ///< The shorter side of the rectangle around the hull
  double low = 0;   ///< Its heights above its support
  double high = 0;
  Indices tops;               ///< Its horizontal pieces
  Index carrier = no_index;   ///< The part that it stands on
  Index neighbour = no_index; ///< The part that it touches most
  bool is_furniture = false;  ///< It is a side or a leg of a base

  /// Whether it stands on a support, and is more than noise.
  bool
  isObject() const;

  /// Whether it is also an object where it touches another part.
  bool
  standsAlone() const;
};

/// Makes a part of each list of pieces, largest first, and finds their supports.
std::vector<Part>
describeParts(const Pieces& pieces,
              const Surroundings& surroundings,
              std::vector<Indices> lists);

} // namespace vsa_pcl::objects
