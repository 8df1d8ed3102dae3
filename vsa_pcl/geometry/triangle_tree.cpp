// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/triangle_distance.h>
#include <vsa_pcl/geometry/triangle_pair.h>
#include <vsa_pcl/geometry/triangle_tree.h>

#include <unsupported/Eigen/BVH>

namespace vsa_pcl {
namespace {

/// Triangles closer than this fraction of the mesh's extent may intersect once their
/// vertices are rounded.
constexpr double min_relative_gap = 1e-8;

using Box = Eigen::AlignedBox3d;
using Tree = Eigen::KdBVH<double, 3, Index>;

std::vector<Box>
boxesOf(const Vertices& vertices, const std::vector<Indices>& triangles)
{
  std::vector<Box> boxes(triangles.size());
  for (std::size_t t = 0; t < triangles.size(); ++t)
    for (const Index vertex : triangles[t])
      boxes[t].extend(vertices[vertex]);
  return boxes;
}

Tree
makeTree(const std::vector<Box>& boxes)
{
  const Indices numbers = allIndices(boxes.size());
  return {numbers.begin(), numbers.end(), boxes.begin(), boxes.end()};
}

/// A BVH visitor that calls `visit` for the triangles in the nodes that overlap `box`.
template <typename Visit>
struct Overlaps {
  const Box& box;
  Visit visit;

  bool
  intersectVolume(const Box& other) const
  {
    return box.intersects(other);
  }

  bool
  intersectObject(Index triangle) const
  {
    visit(triangle);
    return false; // Continue the traversal
  }
};

/// A BVH visitor that finds the triangle nearest to `point`, starting from the initial
/// guess `triangle`.
struct Nearest {
  const Vertices& vertices;
  const std::vector<Indices>& triangles;
  const std::vector<Box>& boxes;
  Eigen::Vector3d point;
  Index triangle;
  double squared = squaredDistance(point, vertices, triangles[triangle]);

  bool
  intersectVolume(const Box& box) const
  {
    return (box.min() - point).cwiseMax(point - box.max()).cwiseMax(0).squaredNorm() <
           squared;
  }

  bool
  intersectObject(Index other)
  {
    if (other != triangle && intersectVolume(boxes[other]))
      if (const double own = squaredDistance(point, vertices, triangles[other]);
          own < squared) {
        squared = own;
        triangle = other;
      }
    return false; // Continue the traversal
  }
};

} // namespace

Edges
findSelfIntersections(const Vertices& vertices,
                      const std::vector<Indices>& triangles,
                      Index first)
{
  std::vector<Box> boxes = boxesOf(vertices, triangles);
  Box whole;
  for (const Box& box : boxes)
    whole.extend(box);
  const double gap = min_relative_gap * whole.sizes().maxCoeff();
  for (Box& box : boxes)
    box.max().array() += gap;
  const double scale = std::ldexp(1 / whole.sizes().maxCoeff(), 39);
  std::vector<exact::Point3> grid;
  for (const Eigen::Vector3d& vertex : vertices) {
    const Eigen::Vector3d p = (vertex - whole.min()) * scale;
    grid.push_back({std::llround(p.x()), std::llround(p.y()), std::llround(p.z())});
  }

  const Tree tree = makeTree({boxes.begin() + first, boxes.end()});
  constexpr std::size_t triangles_per_job = 128;
  return collect<Edge>(triangles.size(), triangles_per_job, [&](Index a, Edges& pairs) {
    const auto test = [&](Index number) {
      if (const Index b = first + number;
          a < b && boxes[a].intersects(boxes[b]) &&
          (doIntersect(grid, triangles[a], triangles[b]) ||
           doNearlyTouch(vertices, triangles[a], triangles[b], gap)))
        pairs.emplace_back(a, b);
    };
    Overlaps<decltype(test)> overlaps{boxes[a], test};
    Eigen::BVIntersect(tree, overlaps);
  });
}

std::vector<double>
findDistances(const Vertices& vertices,
              const std::vector<Indices>& triangles,
              const Vertices& points)
{
  constexpr std::size_t points_per_part = 256;
  const std::vector<Box> boxes = boxesOf(vertices, triangles);
  const Tree tree = makeTree(boxes);
  std::vector<double> distances(points.size(), std::numeric_limits<double>::infinity());
  if (triangles.empty())
    return distances;
  const auto measure = [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
    Index latest = 0; // The previous result is usually the nearest again
    for (std::size_t i = first; i < last; ++i) {
      Nearest nearest{vertices, triangles, boxes, points[i], latest};
      Eigen::BVIntersect(tree, nearest);
      latest = nearest.triangle;
      distances[i] = std::sqrt(nearest.squared);
    }
  };
  forEachPart(points.size(), 1 + points.size() / points_per_part, measure);
  return distances;
}

} // namespace vsa_pcl
