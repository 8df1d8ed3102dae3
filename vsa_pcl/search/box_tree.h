// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>

namespace vsa_pcl {

/// A binary tree of boxes over runs of points. It never moves a point, so it is quick
/// to build. Searches are exact in any order of the points, and fast if that is Morton
/// order.
class BoxTree {
public:
  struct Node {
    Eigen::AlignedBox3f box;
    Index first; ///< Its points are first, ..., last - 1
    Index last;
    Index second; ///< Its second child, or 0 for a leaf. The first child follows it
  };

  /// A squared distance and a point.
  using Hit = std::pair<float, Index>;

  static constexpr Index leaf_size = 16;
  /// No node lies deeper, for up to 2^32 points.
  static constexpr int max_depth = 80;

  BoxTree() = default;

  /// The points are valid.
  explicit BoxTree(Points points);

  const Points&
  points() const
  {
    return points_;
  }

  /// The root comes first. Empty if there are no points. They are made when first asked
  /// for, since a depth frame may never be searched.
  const std::vector<Node>&
  nodes() const;

  /// Finds the nearest points, at most `count` and within the radius, nearest first.
  void
  search(const Eigen::Vector3f& query,
         std::size_t count,
         float squared_radius,
         std::vector<Hit>& hits) const;

  /// Calls `squared_radius = visit(hit)` for each point within the radius, which may
  /// only shrink. Near boxes come first.
  template <typename Visit>
  void
  visitNear(const Eigen::Vector3f& query,
            float squared_radius,
            const Visit& visit) const
  {
    const std::vector<Node>& all = nodes();
    const auto entry = [&](Index node) -> Hit {
      const Eigen::AlignedBox3f& box = all[node].box;
      return {(box.min() - query).cwiseMax(query - box.max()).cwiseMax(0).squaredNorm(),
              node};
    };
    std::array<Hit, max_depth> stack;
    int depth = 0;
    if (!all.empty())
      stack[depth++] = entry(0);
    while (depth > 0) {
      const auto [distance, number] = stack[--depth];
      const Node& node = all[number];
      if (distance > squared_radius)
        continue;
      if (node.second != 0) {
        const Hit a = entry(number + 1);
        const Hit b = entry(node.second);
        stack[depth++] = std::max(a, b);
        stack[depth++] = std::min(a, b);
        continue;
      }
      for (Index i = node.first; i < node.last; ++i)
        if (const Hit hit{(points_[i] - query).squaredNorm(), i};
            hit.first <= squared_radius)
          squared_radius = visit(hit);
    }
  }

  /// Calls `visit(leaf)` for the leaves that it reaches through nodes of which
  /// `enter(number, box)` is true.
  template <typename Enter, typename Visit>
  void
  visitLeaves(const Enter& enter, const Visit& visit) const
  {
    const std::vector<Node>& all = nodes();
    std::array<Index, max_depth> stack;
    int depth = 0;
    if (!all.empty())
      stack[depth++] = 0;
    while (depth > 0) {
      const Index number = stack[--depth];
      const Node& node = all[number];
      if (!enter(number, node.box))
        continue;
      if (node.second == 0)
        visit(node);
      else {
        stack[depth++] = node.second;
        stack[depth++] = number + 1;
      }
    }
  }

  /// Calls `visit(leaf)` for the leaves whose boxes the segment from `start` to
  /// `start + way` meets, when each is grown by this share of its size.
  template <typename Visit>
  void
  visitAlong(const Eigen::Vector3f& start,
             const Eigen::Vector3f& way,
             float growth,
             const Visit& visit) const
  {
    constexpr float tiny = 1e-20F; // Zero would give NaN on a box's side
    const Eigen::Array3f rates =
        (way.array().abs() < tiny).select(tiny, way.array()).inverse();
    const auto meets = [&](Index /*number*/, const Eigen::AlignedBox3f& box) {
      const float margin = growth * box.sizes().maxCoeff();
      const Eigen::Array3f low = ((box.min() - start).array() - margin) * rates;
      const Eigen::Array3f high = ((box.max() - start).array() + margin) * rates;
      return std::max(low.min(high).maxCoeff(), 0.0F) <=
             std::min(low.max(high).minCoeff(), 1.0F);
    };
    visitLeaves(meets, visit);
  }

private:
  struct Nodes {
    std::once_flag is_made;
    std::vector<Node> list;
  };

  Points points_;
  std::shared_ptr<Nodes> nodes_ = std::make_shared<Nodes>(); ///< Copies share them
};

} // namespace vsa_pcl
