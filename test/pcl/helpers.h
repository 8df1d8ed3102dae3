// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <test/checks.h>

#include <pcl/PointIndices.h>
#include <pcl/point_cloud.h>
#include <pcl/point_types.h>

#include <gmock/gmock.h>

namespace vsa_pcl::test {

/// A cube of side 1 about the origin, with outward normals.
inline Sampling
cubeScan(std::size_t count = 3000, unsigned seed = 1)
{
  std::mt19937 random(seed);
  Sampling cube = scan(box({1, 1, 1}), count, 0.001, random);
  cube.transform(Eigen::Affine3d(Eigen::Translation3d(-0.5, -0.5, -0.5)));
  return cube;
}

/// With whichever of the coordinates and the normals the point type has.
template <typename PointT>
typename pcl::PointCloud<PointT>::Ptr
toPcl(const Cloud& cloud)
{
  auto result = pcl::make_shared<pcl::PointCloud<PointT>>();
  result->header.frame_id = "sensor";
  result->header.stamp = 42;
  for (std::size_t i = 0; i < cloud.points.size(); ++i) {
    PointT point{};
    if constexpr (pcl::traits::has_xyz_v<PointT>) {
      point.x = cloud.points[i].x();
      point.y = cloud.points[i].y();
      point.z = cloud.points[i].z();
    }
    if constexpr (pcl::traits::has_normal_v<PointT>)
      point.getNormalVector3fMap() = cloud.normals[i];
    result->push_back(point);
  }
  return result;
}

inline Labels
labelsOf(const std::vector<pcl::PointIndices>& clusters, std::size_t size)
{
  Labels labels(size, unassigned);
  for (std::size_t c = 0; c < clusters.size(); ++c)
    for (const pcl::index_t i : clusters[c].indices)
      labels.at(i) = static_cast<Label>(c);
  return labels;
}

inline std::vector<pcl::PointIndices>
clustersOf(const Labels& labels)
{
  std::vector<pcl::PointIndices> clusters(
      *std::max_element(labels.begin(), labels.end()) + 1);
  for (std::size_t i = 0; i < labels.size(); ++i)
    if (labels[i] != unassigned)
      clusters[labels[i]].indices.push_back(static_cast<pcl::index_t>(i));
  return clusters;
}

template <typename Action>
std::string
messagesOf(const Action& action)
{
  ::testing::internal::CaptureStderr();
  action();
  return ::testing::internal::GetCapturedStderr();
}

} // namespace vsa_pcl::test
