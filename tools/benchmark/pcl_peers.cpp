// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/stopwatch.h>
#include <tools/apps/compare/organized.h>
#include <tools/benchmark/methods.h>

#include <pcl/common/io.h>
#include <pcl/features/normal_3d_omp.h>
#include <pcl/search/kdtree.h>
#include <pcl/segmentation/region_growing.h>

namespace vsa_pcl::benchmark {

Run
runRegionGrowing(const PclCloud::Ptr& cloud, const Limits& limits)
{
  const auto points = pcl::make_shared<pcl::PointCloud<pcl::PointXYZ>>();
  const auto normals = pcl::make_shared<pcl::PointCloud<pcl::Normal>>();
  pcl::copyPointCloud(*cloud, *points);
  pcl::copyPointCloud(*cloud, *normals);

  cli::Stopwatch watch;
  pcl::RegionGrowing<pcl::PointXYZ, pcl::Normal> growing;
  growing.setInputCloud(points);
  growing.setInputNormals(normals);
  growing.setSearchMethod(pcl::make_shared<pcl::search::KdTree<pcl::PointXYZ>>());
  growing.setMinClusterSize(limits.min_size);
  std::vector<pcl::PointIndices> clusters;
  growing.extract(clusters);
  const double seconds = watch.lap();
  return {seconds, labelsOf(clusters, cloud->size()), {}};
}

Run
runOrganized(const PclCloud& frame)
{
  const VectorView points(frame[0].data, frame.size(), sizeof(frame[0]));
  return {compare::segmentOrganized({points, {}, {frame.width, frame.height}}).seconds,
          {},
          {}};
}

double
estimatePclNormals(const PclCloud::Ptr& cloud, unsigned neighbours)
{
  const auto points = pcl::make_shared<pcl::PointCloud<pcl::PointXYZ>>();
  pcl::copyPointCloud(*cloud, *points);

  cli::Stopwatch watch;
  pcl::NormalEstimationOMP<pcl::PointXYZ, pcl::Normal> estimation;
  estimation.setInputCloud(points);
  estimation.setSearchMethod(pcl::make_shared<pcl::search::KdTree<pcl::PointXYZ>>());
  // PCL counts the point itself.
  estimation.setKSearch(static_cast<int>(neighbours) + 1);
  pcl::PointCloud<pcl::Normal> normals;
  estimation.compute(normals);
  const double seconds = watch.lap();

  for (std::size_t i = 0; i < normals.size(); ++i) {
    (*cloud)[i].getNormalVector3fMap() = normals[i].getNormalVector3fMap();
    (*cloud)[i].curvature = normals[i].curvature;
  }
  return seconds;
}

} // namespace vsa_pcl::benchmark
