// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/synthetic/shapes.h>
#include <vsa_pcl/search/graph.h>
#include <vsa_pcl/vsa.h>

#include <gtest/gtest.h>

// What the tests ask of a segmentation, worked out from the points alone.

namespace vsa_pcl::test {

using namespace synthetic;

Scan
scanOf(const ScanView& view);

Regions
segmentWith(const Cloud& cloud, const Settings& settings = {}, unsigned threads = 0);

/// The 8 nearest of distinct, valid points.
Graph
graphOf(const Points& points);

/// Each true face is one region that holds most of it and little else, and there are no
/// others.
::testing::AssertionResult
findsTheFaces(const Sampling& scan, const Labels& labels, double least_overlap = 0.75);

/// Each region is one piece when every point is joined to so many nearest.
::testing::AssertionResult
areConnected(const Points& points, const Labels& labels, unsigned neighbours);

/// Sizes, order, distances and adjacency are what the points say, and within the
/// limits.
::testing::AssertionResult
isConsistent(const Points& points, const Regions& result);

/// Equation 4 with the best proxy, for each label. No weights means unit weights.
std::vector<double>
l21Errors(const Normals& normals,
          const Labels& labels,
          const std::vector<double>& weights = {});

double
unassignedShare(const Labels& labels);

} // namespace vsa_pcl::test
