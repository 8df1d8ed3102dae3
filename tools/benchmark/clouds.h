// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <pcl/point_cloud.h>
#include <pcl/point_types.h>

#include <string>
#include <vector>

namespace vsa_pcl::benchmark {

using PclCloud = pcl::PointCloud<pcl::PointNormal>;

/// Returns a scene of noisy blocks, drums and a ball, with no normals.
PclCloud::Ptr
makeScene(std::size_t count);

/// Returns a noisy sphere, with no normals.
PclCloud::Ptr
makeBall(std::size_t count);

/// Returns noisy blocks in random poses, with about `faces` faces in total and
/// no normals.
PclCloud::Ptr
makeBlocks(std::size_t count, unsigned faces);

/// Returns a room as a 640 x 480 depth camera sees it, with no normals.
PclCloud::Ptr
makeFrame();

/// Returns a street as a lidar with 64 rings sees it, with no normals.
PclCloud::Ptr
makeSweep();

/// Returns an airborne scan of 64 houses, with no normals.
PclCloud::Ptr
makeTown();

/// Returns named clouds that are degenerate or otherwise hard to segment, with
/// no normals.
std::vector<std::pair<std::string, PclCloud::Ptr>>
makeAwkwardClouds(std::size_t count);

/// Returns the diagonal of the bounding box of the finite points.
double
diagonalOf(const PclCloud& cloud);

} // namespace vsa_pcl::benchmark
