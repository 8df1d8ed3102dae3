// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/flann_search.h>

#include <pcl/point_types.h>
#include <pcl/search/kdtree.h>
#include <pcl/segmentation/impl/vsa_search.hpp>

namespace vsa_pcl::cli {

Neighbourhood
withFlann(const Neighbourhood& neighbourhood, const Scan& scan)
{
  const auto cloud = pcl::make_shared<pcl::PointCloud<pcl::PointXYZ>>();
  cloud->resize(scan.row_count);
  for (Index site = 0; site < scan.rows.size(); ++site)
    (*cloud)[scan.rows[site]].getVector3fMap() = scan.sites()[site];
  return pcl::vsa::detail::withSearch<pcl::PointXYZ>(
      neighbourhood, pcl::make_shared<pcl::search::KdTree<pcl::PointXYZ>>(), cloud);
}

} // namespace vsa_pcl::cli
