// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/benchmark/clouds.h>
#include <vsa_pcl/index.h>

namespace vsa_pcl::benchmark {

/// How well labels fit a cloud, against each region's least-squares plane.
struct Score {
  std::size_t regions = 0;
  double coverage = 0; ///< The share of the points within the tolerance
  double error =
      0; ///< The RMS distance in tolerances; a further or unassigned point counts 1
};

Score
score(const PclCloud& cloud, const Labels& labels, double tolerance);

} // namespace vsa_pcl::benchmark
