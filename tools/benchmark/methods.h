// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/benchmark/clouds.h>
#include <vsa_pcl/base/index.h>

#include <pcl/PointIndices.h>

#include <algorithm>
#include <array>
#include <optional>

// Each method is timed from a cloud of finite points to its labels, with its neighbour
// search.

namespace vsa_pcl::benchmark {

struct Limits {
  double tolerance = 0;
  unsigned min_size = 0;
};

struct Run {
  double seconds = 0;
  Labels labels;
  std::optional<std::array<double, 3>> stages; ///< Neighbours, normals and regions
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

/// At its defaults.
Run
runRegionGrowing(const PclCloud::Ptr& cloud, const Limits& limits);

/// With normals from integral images, 2 cm, 3 degrees and 500 pixels.
Run
runOrganized(const PclCloud& frame);

/// With 12 neighbours and 25 degrees. Defined only with VSA_PCL_BENCHMARK_CGAL.
Run
runCgalRegionGrowing(const PclCloud& cloud, const Limits& limits);

Run
runCgalRansac(const PclCloud& cloud, const Limits& limits);

/// Both overwrite the cloud's normals, and return the seconds taken.
double
estimateOurNormals(PclCloud& cloud, unsigned neighbours);

double
estimatePclNormals(const PclCloud::Ptr& cloud, unsigned neighbours);

} // namespace vsa_pcl::benchmark
