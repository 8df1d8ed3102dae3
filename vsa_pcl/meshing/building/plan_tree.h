// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/search/box_tree.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl::building {

/// Searches among points as they are seen from above.
class PlanTree {
public:
  PlanTree() = default;

  /// They must be near the origin.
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

  /// Calls `visit(point)` for each within the radius.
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

  /// So many of the nearest, or all, nearest first.
  void
  findNearest(const Eigen::Vector2d& place,
              std::size_t count,
              std::vector<BoxTree::Hit>& hits) const
  {
    tree_.search(flattened(place), count, std::numeric_limits<float>::max(), hits);
    for (BoxTree::Hit& hit : hits)
      hit.second = order_[hit.second];
  }

  /// The area that each of the points around a place stands for. There must be some.
  double
  areaAt(const Eigen::Vector2d& place, std::vector<BoxTree::Hit>& hits) const
  {
    constexpr std::size_t count = 16; // So many reach the next scan line
    findNearest(place, count, hits);
    return M_PI * hits.back().first / hits.size();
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
