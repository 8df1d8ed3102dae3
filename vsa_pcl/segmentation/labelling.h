// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

#include <functional>

namespace vsa_pcl {

/// The result of a segmentation method, on the entries of a scan and relative to its
/// origin. Some labels may have no points.
struct Labelling {
  /// A tolerance is widened by this factor, since distances are measured in floats.
  static constexpr double rounding = 1.001;

  Labels labels;             ///< The label of each entry
  std::vector<Plane> planes; ///< The plane of each label, not yet oriented
  /// If this is not empty, the curved ones among these take the place of the planes.
  std::vector<Primitive> surfaces;
  Edges border_edges; ///< Pairs of adjacent entries with different labels
  /// Returns the normal that the method used for an entry that has no given normal.
  std::function<Eigen::Vector3f(Index)> estimated_normal;
  /// This many consecutive entries have about the same estimated normal.
  Index normal_stride = 1;
  std::vector<double> weights; ///< The weight of each entry, or empty for unit weights
  bool signed_normals = false; ///< Whether the method used the signs of the normals
  std::vector<double> energies;
  /// The tolerance of each label, if tolerances vary. `limit` is then their maximum.
  std::vector<double> tolerances;
  /// If this is not empty, a region's tolerance is its typical one here, or as much
  /// more as its points need.
  std::vector<double> typical_tolerances;
  /// The user's noise for each row, if given.
  const std::vector<float>* noise = nullptr;
  double limit = 0;
  Index min_size = 0;

  /// The label's surface if it is curved, and otherwise null.
  const Primitive*
  curvedSurface(Label label) const
  {
    return surfaces.empty() || surfaces[label].kind == Kind::plane ? nullptr
                                                                   : &surfaces[label];
  }

  /// Raises a label's tolerance, and the limit, to at least `tolerance`.
  void
  widen(Label label, double tolerance)
  {
    tolerances[label] = std::max(tolerances[label], tolerance);
    limit = std::max(limit, tolerance);
  }

  /// Lowers all tolerances, and the limit, to at most `bound`. summarise() then leaves
  /// out the points beyond it.
  void
  narrow(double bound)
  {
    for (double& tolerance : tolerances)
      tolerance = std::min(tolerance, bound);
    limit = std::min(limit, bound);
  }
};

/// Computes each region's statistics, orientation, tolerance and neighbours. The
/// regions keep their labels.
Regions
summarise(const Scan& scan, Labelling labelling);

/// Removes the regions that are too small or too large, leaving their points
/// unassigned, and renumbers the rest by descending size.
void
keepAndSort(Regions& regions, Index max_size);

} // namespace vsa_pcl
