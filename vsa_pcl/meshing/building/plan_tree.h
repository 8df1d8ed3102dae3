// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/search/box_tree.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl::building {

/// A tree for searching points by their x and y alone.
class PlanTree {
public:
  PlanTree() = default;

  /// The points must be near the origin, since the tree holds floats.
  explicit PlanTree(const Vertices& points)
  {
    Points flat(points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      flat[i] = flattened(points[i].head<2>());
    order_ = mortonOrder(flat);
    tree_ = BoxTree(gather(flat, order_));
  }

  std::size_t
  size() const
  {
    return order_.size();
  }

  /// Calls `visit(point)` for each point within the radius.
  template <typename Visit>
  void
  visitNear(const Eigen::Vector2d& place, double radius, const Visit& visit) const
  {
    const auto squared = static_cast<float>(radius * radius);
    tree_.visitNear(flattened(place), squared, [&](const BoxTree::Hit& hit) {
      visit(order_[hit.second]);
      return squared;
    });
  }

  /// Finds the `count` nearest points, or all if there are fewer, nearest first.
  void
  findNearest(const Eigen::Vector2d& place,
              std::size_t count,
              std::vector<BoxTree::Hit>& hits) const
  {
    tree_.search(flattened(place), count, std::numeric_limits<float>::max(), hits);
    for (BoxTree::Hit& hit : hits)
      hit.second = order_[hit.second];
  }

  /// Returns the pairs of a point and one of its `count` nearest others for which
  /// `keep(point, other)` holds.
  template <typename Keep>
  Edges
  findNearestPairs(std::size_t count, const Keep& keep) const
  {
    const Lists nearest = vsa_pcl::findNearest(tree_, allIndices(size()), count);
    return collect<Edge>(size(), min_parallel_items, [&](Index own, Edges& some) {
      for (const Index other : nearest[own])
        if (keep(order_[own], order_[other]))
          some.emplace_back(order_[own], order_[other]);
    });
  }

  /// Returns the area per point around a place. The tree must not be empty.
  double
  areaAt(const Eigen::Vector2d& place, std::vector<BoxTree::Hit>& hits) const
  {
    constexpr std::size_t count = 16; // This many points reach the next scan line
    findNearest(place, count, hits);
    return static_cast<double>(EIGEN_PI) * hits.back().first / hits.size();
  }

private:
  static Eigen::Vector3f
  flattened(const Eigen::Vector2d& place)
  {
    return {static_cast<float>(place.x()), static_cast<float>(place.y()), 0};
  }

  Indices order_;
  BoxTree tree_;
};

} // namespace vsa_pcl::building
