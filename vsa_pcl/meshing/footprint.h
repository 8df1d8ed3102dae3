// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane_basis.h>

#include <string>

namespace vsa_pcl {

/// The outer ring and then the holes. Each may run either way, and may repeat vertices.
using Rings = std::vector<Points2>;

/// A building of a cadastre. See pcl::vsa::Footprint.
struct Footprint {
  std::string id;
  std::vector<Rings> polygons;
  std::string attributes = {}; ///< A JSON object, or empty
};

using Footprints = std::vector<Footprint>;

/// Throws std::invalid_argument if there is none, if an id is empty or repeated, if a
/// coordinate is not finite, or if they seem to be in degrees.
void
validate(const Footprints& footprints);

Eigen::AlignedBox2d
boundsOf(const Footprint& footprint);

} // namespace vsa_pcl
