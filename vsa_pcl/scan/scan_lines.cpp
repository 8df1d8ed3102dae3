// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/scan_lines.h>
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/search/connectivity.h>

namespace vsa_pcl {
namespace {

/// Neighbours that stray from a line by less than this share of their reach lie on it.
constexpr float straight = 0.35F;
/// How far the next line may be in a cloud of lines, in reaches of the point's
/// neighbours.
constexpr float most_reaches = 40;

/// The line on the other side may be this many times as far as the nearer one.
constexpr float uneven_lines = 2.5F;

using Links = std::array<Index, 2>;

bool
liesOnLine(const Points& points, Index point, IndexRange near, float thickness)
{
  const Eigen::Vector3f reach = points[near[near.size() - 1]] - points[point];
  const float limit =
      std::max(straight * reach.squaredNorm(), thickness * reach.norm());
  for (std::size_t n = near.size() - 1; n-- > 0;)
    if ((points[near[n]] - points[point]).cross(reach).squaredNorm() > limit * limit)
      return false;
  return true;
}

/// Of some points about another.
Eigen::Matrix3f
scatterAround(const Points& points, IndexRange near, Index point)
{
  Eigen::Matrix3f scatter = Eigen::Matrix3f::Zero();
  for (const Index other : near)
    scatter.noalias() +=
        (points[other] - points[point]) * (points[other] - points[point]).transpose();
  return scatter;
}

Eigen::Vector3f
lineDirection(const Points& points, const Lists& neighbours, Index point)
{
  Eigen::Matrix3f scatter = Eigen::Matrix3f::Zero();
  for (const Index near : neighbours[point])
    scatter += scatterAround(points, neighbours[near], point);
  // Squaring brings out the longest axis.
  for (int i = 0; i < 3; ++i) {
    scatter /= scatter.trace();
    scatter *= scatter;
  }
  Eigen::Index axis = 0;
  return scatter.diagonal().maxCoeff(&axis) > 0 ? scatter.col(axis).normalized()
                                                : Eigen::Vector3f::UnitX().eval();
}

/// The nearest point aside from the line, and then the nearest on its other side.
/// `visitNear(limit, visit)` works as BoxTree's does about the point.
template <typename VisitNear>
Links
findLinks(const Points& points,
          const Lists& neighbours,
          Index point,
          float thickness,
          float limit,
          const VisitNear& visitNear)
{
  const IndexRange near = neighbours[point];
  const Eigen::Vector3f direction = lineDirection(points, neighbours, point);
  Eigen::Vector3f taken = Eigen::Vector3f::Zero();
  Links links{no_index, no_index};
  for (Index& link : links) {
    BoxTree::Hit best{limit, no_index};
    visitNear(limit, [&](const BoxTree::Hit& hit) {
      const Eigen::Vector3f offset = points[hit.second] - points[point];
      const float along = offset.dot(direction);
      if (hit.first - along * along > std::max(along * along, thickness * thickness) &&
          offset.dot(taken) <= 0)
        best = std::min(best, hit);
      return best.first;
    });
    if (best.second == no_index)
      break;
    taken = points[best.second] - points[point];
    limit = std::min(limit, uneven_lines * uneven_lines * best.first);
    if (std::find(near.begin(), near.end(), best.second) == near.end())
      link = best.second;
  }
  return links;
}

Links
linkFar(const BoxTree& tree, const Lists& neighbours, Index point, float thickness)
{
  const Points& points = tree.points();
  const IndexRange near = neighbours[point];
  const float reach =
      most_reaches * (points[near[near.size() - 1]] - points[point]).norm();
  return findLinks(points,
                   neighbours,
                   point,
                   thickness,
                   reach * reach,
                   [&](float limit, const auto& visit) {
                     tree.visitNear(points[point], limit, visit);
                   });
}

Links
linkAmong(const Points& points, const Lists& neighbours, Index point, IndexRange others)
{
  return findLinks(points,
                   neighbours,
                   point,
                   0,
                   std::numeric_limits<float>::infinity(),
                   [&](float /*limit*/, const auto& visit) {
                     for (const Index other : others)
                       visit({(points[other] - points[point]).squaredNorm(), other});
                   });
}

} // namespace

void
linkScanLines(const BoxTree& tree, double thickness, bool in_lines, Lists& neighbours)
{
  const Points& points = tree.points();
  const float width = in_lines ? static_cast<float>(thickness / 2) : 0;
  const Indices on_lines = collect<Index>(
      neighbours.size(), min_parallel_items / 2, [&](Index i, Indices& some) {
        if (neighbours[i].size() >= 2 && liesOnLine(points, i, neighbours[i], width))
          some.push_back(i);
      });
  if (on_lines.empty())
    return;

  const Lists furthest =
      in_lines ? Lists() : findNearest(tree, on_lines, far_neighbours);
  constexpr std::size_t points_per_job = 128;
  const auto link = [&](Index n, Edges& edges) {
    const Index point = on_lines[n];
    const Links links = in_lines ? linkFar(tree, neighbours, point, 2 * width)
                                 : linkAmong(points, neighbours, point, furthest[n]);
    for (const Index other :
         {std::min(links[0], links[1]), std::max(links[0], links[1])})
      if (other != no_index)
        edges.emplace_back(point, other);
  };
  addToLists(neighbours, collect<Edge>(on_lines.size(), points_per_job, link));
}

} // namespace vsa_pcl
