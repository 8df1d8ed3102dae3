// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/footprint.h>

namespace vsa_pcl::building {

/// The points that are reconstructed together: those within one polygon of a footprint
/// or, without footprints, one building or a few that nearly touch.
struct Component {
  Indices points;
  const Footprint* footprint = nullptr;
  /// Its polygon in the survey's coordinates, with the inside to the left of each edge.
  /// It is empty without footprints.
  Rings rings = {};
  bool overlaps = false; ///< Another footprint has some of its points too

  Model model = {};
  bool is_ground_guessed = false;
  bool is_fallback = false;
  std::string failure = {}; ///< To follow "since"
};

} // namespace vsa_pcl::building
