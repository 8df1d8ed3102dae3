// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/box_tree.h>
#include <vsa_pcl/search/morton_order.h>

#include <pcl/console/print.h>
#include <pcl/search/box_tree.h>
#include <pcl/segmentation/impl/vsa_input.hpp>

namespace pcl {

/// A tree over the points in Morton order, and the row of each.
class vsa::detail::SortedTree {
public:
  explicit SortedTree(const vsa_pcl::VectorView& input)
  : rows(vsa_pcl::mortonOrder(input))
  {
    vsa_pcl::Points points(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i)
      points[i] = input[rows[i]];
    tree = vsa_pcl::BoxTree(std::move(points));
    tree.nodes(); // Now, and not in the first search
  }

  vsa_pcl::Indices rows;
  vsa_pcl::BoxTree tree;
};

namespace search {

template <typename PointT>
#if PCL_VERSION_COMPARE(>=, 1, 14, 0)
bool
#else
void
#endif
BoxTree<PointT>::setInputCloud(const typename Search<PointT>::PointCloudConstPtr& cloud,
                               const IndicesConstPtr& indices)
{
  this->input_ = cloud;
  this->indices_ = indices;
  tree_.reset();
  try {
    tree_ = std::make_shared<vsa::detail::SortedTree>(
        vsa::detail::Input(cloud, indices.get()).points());
  } catch (const std::invalid_argument& error) {
    PCL_ERROR("[pcl::search::BoxTree::setInputCloud] %s\n", error.what());
  }
#if PCL_VERSION_COMPARE(>=, 1, 14, 0)
  return tree_ != nullptr;
#endif
}

template <typename PointT>
int
BoxTree<PointT>::find(const PointT& point,
                      std::size_t count,
                      double radius,
                      Indices& indices,
                      std::vector<float>& distances) const
{
  thread_local std::vector<vsa_pcl::BoxTree::Hit> hits;
  hits.clear();
  if (const Eigen::Vector3f query(point.x, point.y, point.z);
      tree_ && vsa_pcl::isValid(query) && radius >= 0)
    tree_->tree.search(query, count, static_cast<float>(radius * radius), hits);
  indices.resize(hits.size());
  distances.resize(hits.size());
  for (std::size_t i = 0; i < hits.size(); ++i) {
    distances[i] = hits[i].first;
    indices[i] = static_cast<index_t>(tree_->rows[hits[i].second]);
  }
  return static_cast<int>(hits.size());
}

template <typename PointT>
int
BoxTree<PointT>::nearestKSearch(const PointT& point,
                                int k,
                                Indices& k_indices,
                                std::vector<float>& k_sqr_distances) const
{
  return find(point,
              std::max(k, 0),
              std::numeric_limits<double>::infinity(),
              k_indices,
              k_sqr_distances);
}

template <typename PointT>
int
BoxTree<PointT>::radiusSearch(const PointT& point,
                              double radius,
                              Indices& k_indices,
                              std::vector<float>& k_sqr_distances,
                              unsigned int max_nn) const
{
  return find(point,
              max_nn > 0 ? max_nn : vsa_pcl::no_index,
              radius,
              k_indices,
              k_sqr_distances);
}

} // namespace search
} // namespace pcl
