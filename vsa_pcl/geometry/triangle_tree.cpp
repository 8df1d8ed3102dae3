// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/triangle_distance.h>
#include <vsa_pcl/geometry/triangle_pair.h>
#include <vsa_pcl/geometry/triangle_tree.h>

#include <unsupported/Eigen/BVH>

namespace vsa_pcl {
namespace {

/// Of the extent. Triangles that are nearer may cross once their vertices are rounded.
constexpr double least_gap = 1e-8;

using Box = Eigen::AlignedBox3d;
using Tree = Eigen::KdBVH<double, 3, Index>;

std::vector<Box>
boxesOf(const Vertices& vertices, const std::vector<Indices>& triangles)
{
  std::vector<Box> boxes(triangles.size());
  for (std::size_t t = 0; t < triangles.size(); ++t)
    for (const Index corner : triangles[t])
      boxes[t].extend(vertices[corner]);
  return boxes;
}

Tree
makeTree(const std::vector<Box>& boxes)
{
  const Indices numbers = allIndices(boxes.size());
  return {numbers.begin(), numbers.end(), boxes.begin(), boxes.end()};
}

/// Calls a function for the triangles in the tree's boxes that meet one box.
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
    return false; // Go on
  }
};

struct Nearest {
  using Scalar = double;

  const Vertices& vertices;
  const std::vector<Indices>& triangles;
  Eigen::Vector3d point;

  double
  minimumOnVolume(const Box& box) const
  {
    return box.squaredExteriorDistance(point);
  }

  double
  minimumOnObject(Index t) const
  {
    return squaredDistance(point, vertices, triangles[t]);
  }
};

} // namespace

Edges
findCrossings(const Vertices& vertices, const std::vector<Indices>& triangles)
{
  std::vector<Box> boxes = boxesOf(vertices, triangles);
  Box whole;
  for (const Box& box : boxes)
    whole.extend(box);
  const double gap = least_gap * whole.sizes().maxCoeff();
  for (Box& box : boxes)
    box.max().array() += gap;
  const double scale = std::ldexp(1 / whole.sizes().maxCoeff(), 39);
  std::vector<exact::Point3> grid;
  for (const Eigen::Vector3d& vertex : vertices) {
    const Eigen::Vector3d p = (vertex - whole.min()) * scale;
    grid.push_back({std::llround(p.x()), std::llround(p.y()), std::llround(p.z())});
  }

  const Tree tree = makeTree(boxes);
  Edges crossings;
  for (Index a = 0; a < triangles.size(); ++a) {
    const auto test = [&](Index b) {
      if (a < b && boxes[a].intersects(boxes[b]) &&
          (doCross(grid, triangles[a], triangles[b]) ||
           doGraze(vertices, triangles[a], triangles[b], gap)))
        crossings.emplace_back(a, b);
    };
    Overlaps<decltype(test)> overlaps{boxes[a], test};
    Eigen::BVIntersect(tree, overlaps);
  }
  return crossings;
}

std::vector<double>
findDistances(const Vertices& vertices,
              const std::vector<Indices>& triangles,
              const Vertices& points)
{
  const Tree tree = makeTree(boxesOf(vertices, triangles));
  std::vector<double> distances(points.size());
  forEachIndex(points.size(), 256, [&](std::size_t i) {
    Nearest nearest{vertices, triangles, points[i]};
    distances[i] = std::sqrt(Eigen::BVMinimize(tree, nearest));
  });
  return distances;
}

} // namespace vsa_pcl
