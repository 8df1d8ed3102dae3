// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <pcl/point_cloud.h>
#include <pcl/point_types.h>

#include <string>
#include <vector>

namespace vsa_pcl::benchmark {

using PclCloud = pcl::PointCloud<pcl::PointNormal>;

/// Noisy blocks, drums and a ball, with no normals.
PclCloud::Ptr
makeScene(std::size_t count);

/// A noisy sphere, with no normals.
PclCloud::Ptr
makeBall(std::size_t count);

/// Noisy blocks in random poses with about so many faces in all, and no normals.
PclCloud::Ptr
makeBlocks(std::size_t count, unsigned faces);

/// A room as a 640 x 480 depth camera sees it, with no normals.
PclCloud::Ptr
makeFrame();

/// A street as a lidar of 64 rings sees it, with no normals.
PclCloud::Ptr
makeSweep();

/// 64 houses from the air, with no normals.
PclCloud::Ptr
makeTown();

/// Clouds that are hard on a segmenter, by name, with no normals.
std::vector<std::pair<std::string, PclCloud::Ptr>>
makeAwkwardClouds(std::size_t count);

/// Of the box around the finite points.
double
diagonalOf(const PclCloud& cloud);

} // namespace vsa_pcl::benchmark
