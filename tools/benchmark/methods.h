// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/benchmark/clouds.h>
#include <vsa_pcl/base/index.h>

#include <pcl/PointIndices.h>

#include <algorithm>
#include <array>
#include <optional>

// Each method is timed from a cloud of finite points to its labels, including its
// neighbour search.

namespace vsa_pcl::benchmark {

struct Limits {
  double tolerance = 0;
  unsigned min_size = 0;
};

struct Run {
  double seconds = 0;
  Labels labels;
  /// The seconds spent on neighbours, normals and regions.
  std::optional<std::array<double, 3>> stages;
};

template <typename Method>
Run
medianOf(int rounds, const Method& method)
{
  std::vector<Run> runs(rounds);
  std::generate(runs.begin(), runs.end(), method);
  std::sort(runs.begin(), runs.end(), [](const Run& a, const Run& b) {
    return a.seconds < b.seconds;
  });
  return runs[runs.size() / 2];
}

Labels
labelsOf(const std::vector<pcl::PointIndices>& clusters, std::size_t size);

Run
runOurs(const PclCloud::Ptr& cloud,
        const Limits& limits,
        unsigned threads = 0,
        std::optional<double> eta = {});

/// Runs pcl::RegionGrowing with its defaults.
Run
runRegionGrowing(const PclCloud::Ptr& cloud, const Limits& limits);

/// Runs pcl::OrganizedMultiPlaneSegmentation on normals from integral images, with
/// thresholds of 2 cm, 3 degrees and 500 pixels.
Run
runOrganized(const PclCloud& frame);

/// Runs CGAL's region growing with 12 neighbours and 25 degrees. The CGAL methods are
/// defined only with VSA_PCL_BENCHMARK_CGAL.
Run
runCgalRegionGrowing(const PclCloud& cloud, const Limits& limits);

Run
runCgalRansac(const PclCloud& cloud, const Limits& limits);

/// Both functions overwrite the cloud's normals, and return the time in seconds.
double
estimateOurNormals(PclCloud& cloud, unsigned neighbours);

double
estimatePclNormals(const PclCloud::Ptr& cloud, unsigned neighbours);

} // namespace vsa_pcl::benchmark
