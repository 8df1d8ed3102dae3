// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/progress.h>
#include <vsa_pcl/geometry/plane.h>
#include <vsa_pcl/segmentation/settings.h>

#include <Eigen/Geometry>

namespace vsa_pcl {

/// A region, in the input's coordinates.
struct RegionSummary {
  Plane plane;
  Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
  Index size = 0;
  double l21_error = 0;
  double mean_squared_error = 0;
  double max_distance = 0;
  Indices neighbours; ///< Ascending
};

struct Segmentation {
  Labels labels;                      ///< For each row of the input
  std::vector<RegionSummary> regions; ///< Largest first
  std::vector<double> energies;       ///< After each iteration
  double tolerance = 0;               ///< As used, or 0 for no limit
  Index min_size = 0;                 ///< As used
};

/// Cuts a cloud into planar regions. It may have no normals, and invalid points get no
/// region. Throws std::invalid_argument for settings that don't suit it.
Segmentation
segment(
    const CloudView& input,
    const Settings& settings,
    Search& search,
    const Progress& progress = [](Stage, double) {});

} // namespace vsa_pcl
