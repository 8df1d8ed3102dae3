// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <pcl/search/search.h>

#include <memory>

namespace pcl {
namespace vsa::detail {
class SortedTree;
} // namespace vsa::detail

namespace search {

/// The tree that pcl::VariationalShapeSegmentation uses by default, for any PCL
/// algorithm that takes a search. It is exact, searches by x, y and z, and is much
/// quicker to build than pcl::search::KdTree. Results are always sorted. Points that
/// are not finite are never found, and such a query finds nothing. Any number of
/// threads may search at once.
///
/// Precompiled for the same point types as pcl::ProxyMesher. For others, define
/// PCL_NO_PRECOMPILE.
///
/// \ingroup search
template <typename PointT>
class BoxTree : public Search<PointT> {
public:
  using Ptr = shared_ptr<BoxTree>;            ///< Shared pointer
  using ConstPtr = shared_ptr<const BoxTree>; ///< Shared pointer
  using Search<PointT>::nearestKSearch;
  using Search<PointT>::radiusSearch;

  BoxTree() : Search<PointT>("BoxTree", true) {}

  /// Builds the tree over the cloud, or over the part that the indices name. A null or
  /// empty cloud, and indices that are empty or out of range, get an error message and
  /// an empty tree.
#if PCL_VERSION_COMPARE(>=, 1, 14, 0)
  bool
#else
  void
#endif
  setInputCloud(const typename Search<PointT>::PointCloudConstPtr& cloud,
                const IndicesConstPtr& indices = {}) override;

  /// Finds the `k` nearest points, or all if there are fewer, and returns how many. The
  /// distances are in squared cloud units. A `k` below 1 finds nothing.
  int
  nearestKSearch(const PointT& point,
                 int k,
                 Indices& k_indices,
                 std::vector<float>& k_sqr_distances) const override;

  /// Finds the points within `radius`, in the cloud's units, and returns how many. A
  /// `max_nn` other than 0 keeps only that number of nearest points. A negative or NaN
  /// radius finds nothing.
  int
  radiusSearch(const PointT& point,
               double radius,
               Indices& k_indices,
               std::vector<float>& k_sqr_distances,
               unsigned int max_nn = 0) const override;

private:
  int
  find(const PointT& point,
       std::size_t count,
       double radius,
       Indices& indices,
       std::vector<float>& distances) const;

  std::shared_ptr<const vsa::detail::SortedTree> tree_;
};

} // namespace search
} // namespace pcl

#ifdef PCL_NO_PRECOMPILE
#include <pcl/search/impl/box_tree.hpp>
#endif
