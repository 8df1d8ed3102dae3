// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/synthetic/shapes.h>
#include <vsa_pcl/search/graph.h>
#include <vsa_pcl/vsa.h>

#include <gtest/gtest.h>

// Checks on a segmentation, computed from the points alone.

namespace vsa_pcl::test {

using namespace synthetic;

Scan
scanOf(const ScanView& view);

Regions
segmentWith(const Cloud& cloud, const Settings& settings = {}, unsigned threads = 0);

/// Returns the 8-nearest-neighbour graph of distinct, valid points.
Graph
graphOf(const Points& points);

/// Checks that there are as many regions as true faces, and that each face matches a
/// region with an intersection over union (IoU) of at least `min_iou`.
::testing::AssertionResult
findsTheFaces(const Sampling& scan, const Labels& labels, double min_iou = 0.75);

/// Checks that each region is connected in the symmetric k-nearest-neighbour graph with
/// k = `neighbours`.
::testing::AssertionResult
areConnected(const Points& points, const Labels& labels, unsigned neighbours);

/// Checks that the regions' sizes, order, distances and adjacency agree with the
/// points, and are within the limits.
::testing::AssertionResult
isConsistent(const Points& points, const Regions& result);

/// Returns each label's L2,1 error (Equation 4) against its best proxy. Empty `weights`
/// mean unit weights.
std::vector<double>
l21Errors(const Normals& normals,
          const Labels& labels,
          const std::vector<double>& weights = {});

double
unassignedShare(const Labels& labels);

} // namespace vsa_pcl::test
