// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

#include <functional>

namespace vsa_pcl {

/// What a method has found, on the entries of a scan and about its origin. Some labels
/// may have no points.
struct Labelling {
  Labels labels;             ///< For each entry
  std::vector<Plane> planes; ///< For each label, facing either way
  Edges border_edges;        ///< Neighbouring entries with different labels
  /// The normal that the method worked with, for an entry that has none of its own
  std::function<Eigen::Vector3f(Index)> estimated_normal;
  Index normal_stride = 1;     ///< So many entries in a row have about the same
  std::vector<double> weights; ///< For each entry, or empty for unit weights
  bool signed_normals = false; ///< Whether the method heeded the signs of the normals
  std::vector<double> energies;
  /// For each label, if the points have their own. The limit is then the largest.
  std::vector<double> tolerances;
  const std::vector<float>* noise = nullptr; ///< The user's, for each row
  double limit = 0;
  Index min_size = 0;

  /// Makes a label's tolerance, and the limit, at least this.
  void
  widen(Label label, double tolerance)
  {
    tolerances[label] = std::max(tolerances[label], tolerance);
    limit = std::max(limit, tolerance);
  }
};

/// Measures the regions, and gives each its front, its tolerance and its neighbours.
/// They keep their labels.
Regions
summarise(const Scan& scan, Labelling labelling);

/// Leaves the points of regions that are too small or too large unassigned, and numbers
/// the rest, largest first.
void
keepAndSort(Regions& regions, Index max_size);

} // namespace vsa_pcl
