// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/leaf_graph.h>
#include <vsa_pcl/search/batch_search.h>

namespace vsa_pcl {
namespace {

/// How far links reach, in steps.
struct Reach {
  float gap; ///< Random sampling leaves narrower gaps by chance
  float among_stripes;
  float next_line;
  float line_width; ///< The largest widthShare() of a few leaves on a line
};
constexpr Reach across_stripes{2.3F, 4.6F, 300, 0.06F};
constexpr Reach to_near_points{1.9F, 1.9F, 6, 0.02F};

constexpr std::size_t leaves_per_job = 256;

class Linker {
public:
  Linker(const Points& points,
         const Leaves& leaves,
         const Quantization& quantization,
         bool spans_stripes)
  : points_(points)
  , leaves_(leaves)
  , quantization_(quantization)
  , spans_stripes_(spans_stripes)
  , reach_(spans_stripes ? across_stripes : to_near_points)
  , tree_(centroids())
  , nearest_(findNearest(tree_, allIndices(leaves.size()), Neighbourhood::usual_count))
  , gaps_(leaves.size())
  {}

  LeafGraph
  run() &&
  {
    findStripes();
    links_.graph = symmetric(findAdjacent());
    sumNeighbours();
    links_.sides.resize(leaves_.size());
    const auto linkSides = [&](Index leaf, Edges& edges) {
      for (const Index other : links_.sides[leaf] = findSides(leaf))
        if (other != no_index)
          edges.emplace_back(leaf, other);
    };
    addNewEdges(links_.graph, collect<Edge>(leaves_.size(), leaves_per_job, linkSides));
    return std::move(links_);
  }

private:
  Points
  centroids() const
  {
    Points all(leaves_.size());
    forEachIndex(all.size(), [&](Index n) { all[n] = leaves_[n].centroid; });
    return all;
  }

  void
  findStripes()
  {
    // Of the points nearby. The octree cuts a few slivers from any surface.
    constexpr float least_on_lines = 0.35F;
    Buffer<float> excesses(leaves_.size());
    forEachIndex(leaves_.size(), [&](Index n) {
      excesses[n] = ((leaves_[n].isLine() ? 1 : 0) - least_on_lines) * leaves_[n].count;
    });
    links_.patterns.resize(leaves_.size());
    forEachIndex(leaves_.size(), [&](Index n) {
      float excess = excesses[n];
      for (const Index other : nearest_[n])
        excess += excesses[other];
      gaps_[n] = excess > 0 ? reach_.among_stripes : reach_.gap;
      if (excess > 0 || quantization_.quanta[n] > 0)
        links_.patterns[n] = Pattern::stripes;
    });
  }

  /// From a point of one leaf to a point of another, about as short as any.
  Eigen::Vector3f
  gapBetween(Index a, Index b) const
  {
    const Eigen::Vector3f& own =
        points_[nearestIn(leaves_[a], points_, leaves_[b].centroid)];
    return points_[nearestIn(leaves_[b], points_, own)] - own;
  }

  bool
  areAdjacent(Index a, Index b) const
  {
    // Outliers are sparse, and must not reach every surface.
    const auto [dense, sparse] = std::minmax(leaves_[a].step, leaves_[b].step);
    const float limit = std::max(gaps_[a], gaps_[b]) * std::min(sparse, 2 * dense);
    const float distance = (leaves_[a].centroid - leaves_[b].centroid).norm();
    // Hardly any point lies further from its centroid than twice the RMS distance.
    const float radii = 2 * (std::sqrt(leaves_[a].covariance.trace()) +
                             std::sqrt(leaves_[b].covariance.trace()));
    if (distance < limit || distance > limit + radii + quantization_.quanta[a])
      return distance < limit;
    const Eigen::Vector3f gap = gapBetween(a, b);
    const float rise = std::min(std::abs(gap.dot(quantization_.direction)),
                                spans_stripes_ ? quantization_.quanta[a] : 0);
    return (gap - std::copysign(rise, gap.dot(quantization_.direction)) *
                      quantization_.direction)
               .squaredNorm() < limit * limit;
  }

  /// Each pair of adjacent leaves, in the list of at least one of them.
  Lists
  findAdjacent() const
  {
    // Small leaves beside a large one may take up its nearest neighbours, and hide the
    // next large one. So the large ones are also linked among themselves.
    Indices large;
    for (Index leaf = 0; leaf < leaves_.size(); ++leaf)
      if (leaves_[leaf].count > Leaf::most_points / 4)
        large.push_back(leaf);
    const Indices all = allIndices(large.size());
    Lists among_large = findNearest(
        BoxTree(gather(tree_.points(), large)), all, Neighbourhood::usual_count);
    among_large.items = gather(large, among_large.items);
    const Indices ranks = scatter(all, large, leaves_.size(), no_index);
    return collectLists(leaves_.size(), [&](Index leaf, Indices& some) {
      withWideVectors([&] {
        const auto consider = [&](Index other) {
          const bool is_done = other < leaf && contains(nearest_[other], leaf);
          if (!is_done && areAdjacent(leaf, other))
            some.push_back(other);
        };
        for (const Index other : nearest_[leaf])
          consider(other);
        if (ranks[leaf] != no_index)
          for (const Index other : among_large[ranks[leaf]])
            if (!contains(nearest_[leaf], other) &&
                !(other < leaf && contains(among_large[ranks[other]], leaf)))
              consider(other);
      });
    });
  }

  void
  sumNeighbours()
  {
    around_ = uninitialized<SmallSums>(leaves_.size());
    forEachIndex(leaves_.size(), [&](Index leaf) {
      SmallSums sums(leaves_[leaf].centroid);
      leaves_[leaf].addTo(sums);
      for (const Index near : links_.graph[leaf])
        leaves_[near].addTo(sums);
      around_[leaf] = sums;
    });
  }

  /// The covariance of the points of the leaves within two edges. A leaf counts once
  /// for each path to it.
  Eigen::Matrix3f
  wideCovariance(Index leaf) const
  {
    SmallSums sums(leaves_[leaf].centroid);
    leaves_[leaf].addTo(sums);
    for (const Index near : links_.graph[leaf])
      sums.add(around_[near]);
    return sums.covariance();
  }

  /// If the leaf's neighbours lie on a line, the nearest leaf on either side of it.
  std::array<Index, 2>
  findSides(Index leaf)
  {
    constexpr float clearly_wide = 0.18F; // It rules out most leaves quickly
    constexpr float beside_in_deviations = 3;
    // In steps, as a standard deviation. A sliver at a rim is shorter.
    constexpr float shortest_line = 2.5F;
    std::array<Index, 2> sides{no_index, no_index};
    if (!(widthShare(around_[leaf].covariance()) < clearly_wide))
      return sides;
    Eigen::Matrix3f shape = wideCovariance(leaf);
    const float width = widthShare(shape);
    if (!(width < reach_.line_width) ||
        shape.trace() < std::pow(shortest_line * leaves_[leaf].step, 2))
      return sides;

    links_.patterns[leaf] = Pattern::line;
    const float beside =
        beside_in_deviations * beside_in_deviations * width * shape.trace();
    shape /= shape.trace();
    Eigen::Index axis = 0;
    shape.diagonal().maxCoeff(&axis);
    const Eigen::Vector3f direction = (shape * shape.col(axis)).normalized();

    const Eigen::Vector3f& centre = leaves_[leaf].centroid;
    float limit = std::pow(reach_.next_line * leaves_[leaf].step, 2.0F);
    Eigen::Vector3f taken = Eigen::Vector3f::Zero();
    for (Index& side : sides) {
      BoxTree::Hit best{limit, no_index};
      tree_.visitNear(centre, limit, [&](const BoxTree::Hit& hit) {
        const Eigen::Vector3f offset = tree_.points()[hit.second] - centre;
        const float along = offset.dot(direction);
        if (hit.first - along * along > std::max(along * along, beside) &&
            offset.dot(taken) <= 0)
          best = std::min(best, hit);
        return best.first;
      });
      if (side = best.second; side == no_index)
        break;
      taken = tree_.points()[side] - centre;
      taken -= taken.dot(direction) * direction;
      limit = std::min(limit, reach_.gap * reach_.gap * best.first);
    }
    // Lines are about evenly spaced. Beside a rim, one side is far nearer.
    if (sides[1] != no_index &&
        gapBetween(leaf, sides[1]).norm() >
            reach_.gap * (gapBetween(leaf, sides[0]).norm() - leaves_[leaf].step))
      sides[1] = no_index;
    return sides;
  }

  const Points& points_;
  const Leaves& leaves_;
  const Quantization& quantization_;
  bool spans_stripes_;
  Reach reach_;
  BoxTree tree_;
  Lists nearest_;
  Buffer<float> gaps_;       ///< The widest that each leaf reaches across, in steps
  Buffer<SmallSums> around_; ///< Of each leaf and its neighbours
  LeafGraph links_;
};

} // namespace

LeafGraph
linkLeaves(const Points& points,
           const Leaves& leaves,
           const Quantization& quantization,
           bool spans_stripes)
{
  return Linker(points, leaves, quantization, spans_stripes).run();
}

} // namespace vsa_pcl
