// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/spacings.h>
#include <vsa_pcl/search/batch_search.h>

namespace vsa_pcl {
namespace {

constexpr std::size_t nearby = 16;

/// Squared.
std::vector<float>
findLongestEdges(const Points2& points, const Delaunay& mesh)
{
  std::vector<float> longest(points.size());
  for (Index side = 0; side < mesh.sideCount(); ++side)
    if (const Index a = mesh.from(side), b = mesh.to(side);
        std::max(a, b) < points.size())
      longest[a] = std::max<float>(longest[a], (points[a] - points[b]).squaredNorm());
  return longest;
}

/// A point's longest edge is long at a border, but not at most of the points nearby. On
/// scan lines it is long at all of them.
double
spacingAt(Index point, IndexRange nearest, const std::vector<float>& longest)
{
  constexpr double share = 0.35;
  constexpr auto most_rank = static_cast<std::size_t>(share * (nearby + 1));
  std::array<float, most_rank + 1> least; // Kept in order with no branch
  least.fill(std::numeric_limits<float>::infinity());
  least[0] = longest[point];
  for (const Index other : nearest) {
    for (std::size_t rank = most_rank; rank > 0; --rank)
      least[rank] = std::min(least[rank], std::max(least[rank - 1], longest[other]));
    least[0] = std::min(least[0], longest[other]);
  }
  return std::sqrt(least[static_cast<std::size_t>(share * (nearest.size() + 1))]);
}

} // namespace

std::vector<double>
findSpacings(const Points2& points, const Delaunay& mesh)
{
  // In a large face, one point in so many is measured, and speaks for its nearest.
  // One with an unusually long edge may lie on a border, and is always measured.
  constexpr double usual = 1.7;
  constexpr std::size_t large = 2000;
  constexpr std::size_t spoken_for = 12;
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
    const Lists nearest = findNearest(tree, queries, nearby);
    forEachIndex(queries.size(), [&](Index q) {
      spacings[queries[q]] = spacingAt(queries[q], nearest[q], longest);
    });
    for (std::size_t rank = 0; stride > 1 && rank < spoken_for; ++rank)
      for (Index q = 0; q < queries.size(); ++q)
        if (const Index other = nearest[q][rank];
            spacings[other] < 0 &&
            longest[other] < std::pow(usual * spacings[queries[q]], 2))
          spacings[other] = spacings[queries[q]];
  }
  return spacings;
}

} // namespace vsa_pcl
