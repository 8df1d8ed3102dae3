// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl::compare {

/// How well labels fit a cloud, measured against each region's least-squares plane. The
/// measures of labelled points are NaN if there are no such points.
struct Score {
  std::size_t regions = 0;
  /// The fraction of the valid points that lie within the tolerance of their plane
  double coverage = 0;
  double rms = 0; ///< The RMS distance of the labelled points from their planes
  double largest = 0;
  /// The mean L2,1 error of the labelled points, ignoring the signs of the normals
  double l21 = 0;
  /// The RMS distance in tolerances. An unassigned point, or one beyond the tolerance,
  /// counts as 1.
  double error = 0;
};

Score
score(const Scan& scan, const Labels& labels, double tolerance);

/// The measures of Section 6.1 of the paper, in which a region's plane has the region's
/// mean normal.
struct PaperScore {
  double mean_squared_error = 0;
  double l21 = 0; ///< Summed over the cloud
  Indices sizes;  ///< The size of each region
};

/// Every point must be valid, and have a unit normal and a label.
PaperScore
scoreAsPaper(const Cloud& cloud, const Labels& labels);

} // namespace vsa_pcl::compare
