// SPDX-License-Identifier: BSD-3-Clause
#include <pcl/point_types.h>
#include <pcl/search/kdtree.h>
#include <pcl/segmentation/impl/vsa_input.hpp>

#include <optional>

namespace pcl::vsa::detail {
namespace {

/// PCL's kd-tree on a copy of the engine's points, which works for every point type.
class DefaultSearch : public vsa_pcl::Search {
public:
  void
  setPoints(const vsa_pcl::Points& points, const vsa_pcl::Indices& /*rows*/) override
  {
    const auto cloud = pcl::make_shared<PointCloud<PointXYZ>>();
    cloud->reserve(points.size());
    for (const Eigen::Vector3f& point : points)
      cloud->emplace_back(point.x(), point.y(), point.z());
    adapter_.emplace(pcl::make_shared<search::KdTree<PointXYZ>>(false), cloud);
    adapter_->setPoints(points, vsa_pcl::allIndices(points.size()));
  }

  vsa_pcl::Lists
  find(const vsa_pcl::Indices& queries,
       const vsa_pcl::Neighbourhood& neighbourhood) const override
  {
    return adapter_->find(queries, neighbourhood);
  }

private:
  std::optional<SearchAdapter<PointXYZ>> adapter_;
};

} // namespace

std::unique_ptr<vsa_pcl::Search>
makeDefaultSearch()
{
  return std::make_unique<DefaultSearch>();
}

} // namespace pcl::vsa::detail
