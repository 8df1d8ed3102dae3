// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/footprint.h>
#include <vsa_pcl/search/search.h>

#include <optional>

namespace vsa_pcl {

/// As pcl::vsa::MeshMethod.
enum class MeshMethod {
  automatic,
  intersection,
  optimization,
  solid,
  surface,
  building,
  objects
};

struct MeshSettings {
  static constexpr double least_simplicity = 0.01;
  static constexpr double most_simplicity = 100;

  MeshMethod method = MeshMethod::automatic;
  double tolerance = 0; ///< 0 for the regions' own
  double simplicity = 1;
  bool as_triangles = false;
  double normal_weight = 0;         ///< See optimizeCorners()
  Neighbourhood neighbourhood = {}; ///< For the paper's methods
  /// The height of the buildings' floors along the up direction, in the input's own
  /// unit of z. By default it comes from the ground points around each building or,
  /// without any, from its own lowest points.
  std::optional<double> ground = {};
  /// In the scan's x and y. Null for none.
  std::shared_ptr<const Footprints> footprints = {};

  /// Whether the user asked for one of the paper's methods.
  bool
  isPapers() const
  {
    return method == MeshMethod::intersection || method == MeshMethod::optimization ||
           (method == MeshMethod::automatic && normal_weight > 0);
  }
};

/// Throws std::invalid_argument, with the cause, for a bad setting.
void
validate(const MeshSettings& settings);

} // namespace vsa_pcl
