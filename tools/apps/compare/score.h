// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl::compare {

/// How well labels fit a cloud, against each region's least-squares plane. What is
/// measured on the labelled points is NaN if there are none.
struct Score {
  std::size_t regions = 0;
  /// The share of the valid points within the tolerance of their plane
  double coverage = 0;
  double rms = 0; ///< Of the labelled points from their planes
  double largest = 0;
  /// The L2,1 error for each labelled point, whatever the normals' signs
  double l21 = 0;
  /// The RMS distance in tolerances; a further or unassigned point counts 1
  double error = 0;
};

Score
score(const Scan& scan, const Labels& labels, double tolerance);

/// What Section 6.1 of the paper measures. There a plane has its region's mean normal.
struct PaperScore {
  double mean_squared_error = 0;
  double l21 = 0; ///< Summed over the cloud
  Indices sizes;  ///< Of the regions
};

/// Every point is valid, and has a unit normal and a label.
PaperScore
scoreAsPaper(const Cloud& cloud, const Labels& labels);

} // namespace vsa_pcl::compare
