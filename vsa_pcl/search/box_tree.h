// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>

namespace vsa_pcl {

/// A bounding volume hierarchy (BVH) of axis-aligned boxes over index ranges of points.
/// It never reorders the points, so it is fast to build. Searches are exact for any
/// order of the points, and fast if they are in Morton order.
class BoxTree {
public:
  struct Node {
    Eigen::AlignedBox3f box;
    Index first; ///< The node's points are first, ..., last - 1
    Index last;
    /// The second child, or 0 for a leaf. The first child is the next node.
    Index second;
  };

  /// A squared distance and the index of a point.
  using Hit = std::pair<float, Index>;

  static constexpr Index leaf_size = 16;
  /// An upper bound on the depth of a node, for up to 2^32 points.
  static constexpr int max_depth = 80;

  BoxTree() = default;

  /// All points must be valid; see isValid().
  explicit BoxTree(Points points);

  const Points&
  points() const
  {
    return points_;
  }

  /// Returns the nodes, root first, or none if there are no points. They are built on
  /// first use, since a depth frame may never be searched.
  const std::vector<Node>&
  nodes() const;

  /// Finds up to `count` nearest points within the radius, nearest first.
  void
  search(const Eigen::Vector3f& query,
         std::size_t count,
         float squared_radius,
         std::vector<Hit>& hits) const;

  /// Calls `squared_radius = visit(hit)` for each point within the radius. The visitor
  /// may shrink the radius but not enlarge it. Nearer boxes are visited first.
  template <typename Visit>
  void
  visitNear(const Eigen::Vector3f& query,
            float squared_radius,
            const Visit& visit) const
  {
    const std::vector<Node>& all = nodes();
    const auto boxHit = [&](Index node) -> Hit {
      const Eigen::AlignedBox3f& box = all[node].box;
      return {(box.min() - query).cwiseMax(query - box.max()).cwiseMax(0).squaredNorm(),
              node};
    };
    std::array<Hit, max_depth> stack;
    int depth = 0;
    if (!all.empty())
      stack[depth++] = boxHit(0);
    while (depth > 0) {
      const auto [distance, number] = stack[--depth];
      const Node& node = all[number];
      if (distance > squared_radius)
        continue;
      if (node.second != 0) {
        const Hit a = boxHit(number + 1);
        const Hit b = boxHit(node.second);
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

  /// Traverses the tree, entering only the nodes for which `enter(number, box)` is
  /// true, and calls `visit(leaf)` for each leaf that is entered.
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

  /// Calls `visit(leaf)` for each leaf whose box intersects the segment from `start` to
  /// `start + direction`, by the slab test. Each box is first enlarged by the fraction
  /// `growth` of its size. The traversal ends as soon as `is_done()`.
  template <typename IsDone, typename Visit>
  void
  visitAlong(const Eigen::Vector3f& start,
             const Eigen::Vector3f& direction,
             float growth,
             const IsDone& is_done,
             const Visit& visit) const
  {
    constexpr float tiny = 1e-20F; // Zero would give NaN on a face of a box
    const Eigen::Array3f inverse_direction =
        (direction.array().abs() < tiny).select(tiny, direction.array()).inverse();
    const auto intersects = [&](Index /*number*/, const Eigen::AlignedBox3f& box) {
      const float margin = growth * box.sizes().maxCoeff();
      const Eigen::Array3f low =
          ((box.min() - start).array() - margin) * inverse_direction;
      const Eigen::Array3f high =
          ((box.max() - start).array() + margin) * inverse_direction;
      return !is_done() && std::max(low.min(high).maxCoeff(), 0.0F) <=
                               std::min(low.max(high).minCoeff(), 1.0F);
    };
    visitLeaves(intersects, visit);
  }

private:
  struct Nodes {
    std::once_flag is_built;
    std::vector<Node> list;
  };

  Points points_;
  std::shared_ptr<Nodes> nodes_ = std::make_shared<Nodes>(); ///< Shared between copies
};

} // namespace vsa_pcl
