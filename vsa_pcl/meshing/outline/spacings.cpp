// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/spacings.h>
#include <vsa_pcl/search/batch_search.h>

namespace vsa_pcl {
namespace {

constexpr std::size_t neighbour_count = 16;

/// Returns the squared length of the longest edge at each point.
std::vector<float>
findLongestEdges(const Points2& points, const Delaunay& mesh)
{
  std::vector<float> longest(points.size());
  for (Index edge = 0; edge < mesh.halfEdgeCount(); ++edge)
    if (const Index a = mesh.from(edge), b = mesh.to(edge);
        std::max(a, b) < points.size())
      longest[a] = std::max<float>(longest[a], (points[a] - points[b]).squaredNorm());
  return longest;
}

/// Returns a low quantile of the longest edges of a point and its neighbours. At a
/// border, only a few of those edges are long, whereas on scan lines all of them are.
double
spacingAt(Index point, IndexRange nearest, const std::vector<float>& longest)
{
  constexpr double fraction = 0.35;
  constexpr auto max_rank = static_cast<std::size_t>(fraction * (neighbour_count + 1));
  std::array<float, max_rank + 1> smallest; // Sorted without branches
  smallest.fill(std::numeric_limits<float>::infinity());
  smallest[0] = longest[point];
  for (const Index other : nearest) {
    for (std::size_t rank = max_rank; rank > 0; --rank)
      smallest[rank] =
          std::min(smallest[rank], std::max(smallest[rank - 1], longest[other]));
    smallest[0] = std::min(smallest[0], longest[other]);
  }
  return std::sqrt(smallest[static_cast<std::size_t>(fraction * (nearest.size() + 1))]);
}

} // namespace

std::vector<double>
findSpacings(const Points2& points, const Delaunay& mesh)
{
  // In a large patch, only one point in `step` is measured, and its nearest neighbours
  // take its value. A point with an unusually long edge may lie on a border, and is
  // always measured.
  constexpr double usual = 1.7;
  constexpr std::size_t large = 2000;
  constexpr std::size_t represented = 12;
  const Index step = points.size() < large ? 1 : 6;
  const std::vector<float> longest = findLongestEdges(points, mesh);
  Points places(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    places[i] = Eigen::Vector3d(points[i].x(), points[i].y(), 0).cast<float>();
  const BoxTree tree(std::move(places));

  std::vector<double> spacings(points.size(), -1);
  for (const Index stride : {step, Index{1}}) {
    Indices queries;
    for (Index i = 0; i < points.size(); i += stride)
      if (spacings[i] < 0)
        queries.push_back(i);
    const Lists nearest = findNearest(tree, queries, neighbour_count);
    forEachIndex(queries.size(), [&](Index q) {
      spacings[queries[q]] = spacingAt(queries[q], nearest[q], longest);
    });
    for (std::size_t rank = 0; stride > 1 && rank < represented; ++rank)
      for (Index q = 0; q < queries.size(); ++q)
        if (const Index other = nearest[q][rank];
            spacings[other] < 0 &&
            longest[other] < std::pow(usual * spacings[queries[q]], 2))
          spacings[other] = spacings[queries[q]];
  }
  return spacings;
}

} // namespace vsa_pcl
