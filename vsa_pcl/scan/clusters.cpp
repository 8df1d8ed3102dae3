// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/geometry/smallest_eigenvalue.h>
#include <vsa_pcl/scan/clusters.h>

#include <cstring>

namespace vsa_pcl {
namespace {

/// In steps. Anything thinner counts as this thick.
constexpr double least_thickness = 0.02;
/// The most that a merge may lengthen the description of each point of the smaller
/// cluster. It lets two equal clusters become about twice as thick.
constexpr double most_cost = 2.5;
/// The limit rises to that over so many rounds, so that the clear merges come first.
constexpr int rising_rounds = 8;
/// A sensor's errors are correlated over fewer points than this.
constexpr double settled_points = 300;
constexpr double settled_aspect = 4; ///< Of width to thickness
/// A larger cluster may become so many times as thick as it was then, by warp.
constexpr double most_thickening = 3;
/// Fewer points lie on a plane by chance, and a thicker cluster is a clump.
constexpr double least_surface_points = 16;
constexpr double least_surface_aspect = 3;

/// A cluster's central moments.
struct Group {
  double count = 0;
  Eigen::Vector3d centroid;
  Eigen::Matrix3d scatter;
  double floor = 0;    ///< The sum of its points' least variances
  double variance = 0; ///< About its plane
  double settled = 0;  ///< Its parts' variance when they settled, or zero

  void
  measure()
  {
    variance =
        smallestEigenvalue<1>(scatter) / std::max(count - 3, 1.0) + floor / count;
  }

  /// The second eigenvalue of the covariance.
  double
  squaredWidth() const
  {
    const double least = smallestEigenvalue(scatter);
    const double half = (scatter.trace() - least) / 2;
    const double spread = (scatter.squaredNorm() - least * least) / 2 - half * half;
    return std::max(half - std::sqrt(std::max(spread, 0.0)), 0.0) / count;
  }

  bool
  isWider(double aspect) const
  {
    return squaredWidth() > aspect * aspect * variance;
  }
};

inline Group
unite(const Group& a, const Group& b)
{
  const Eigen::Vector3d offset = b.centroid - a.centroid;
  const Eigen::Vector3d shift = b.count / (a.count + b.count) * offset;
  Group both{
      a.count + b.count, a.centroid + shift, a.scatter + b.scatter, a.floor + b.floor};
  for (int row = 0; row < 3; ++row)
    for (int column = row; column < 3; ++column)
      both.scatter(column, row) = both.scatter(row, column) +=
          a.count * shift[row] * offset[column];
  both.measure();
  return both;
}

/// By Simpson's rule. It is exact near 1, and levels off at 6.
inline float
logarithm(float ratio)
{
  return 6 * (ratio - 1) / (ratio + 1 + 4 * std::sqrt(ratio));
}

float
mergeCost(const Group& a, const Group& b)
{
  const Group both = unite(a, b);
  double cost = 0;
  for (const Group* part : {&a, &b}) {
    if (part->settled > 0 &&
        both.variance > most_thickening * most_thickening * part->settled)
      return std::numeric_limits<float>::infinity();
    cost += std::max(part->count - 3, 1.0) *
            logarithm(static_cast<float>(both.variance / part->variance));
  }
  return static_cast<float>(cost / std::min(a.count, b.count));
}

Group
merged(const Group& a, const Group& b)
{
  Group both = unite(a, b);
  const double share_a = a.settled > 0 ? a.count : 0;
  const double share_b = b.settled > 0 ? b.count : 0;
  if (share_a + share_b > 0)
    both.settled = (share_a * a.settled + share_b * b.settled) / (share_a + share_b);
  else if (both.count >= settled_points && both.isWider(settled_aspect))
    both.settled = both.variance;
  return both;
}

/// The points of a scan line, or of a level of quantized depth, lie in a plane of their
/// own, through which the surface passes. Such a leaf has neighbours on both sides, and
/// is extended toward them.
Eigen::Matrix3d
extensionOf(Index leaf, const Leaves& leaves, const LeafGraph& links)
{
  const Eigen::Matrix3d own = leaves[leaf].covariance.cast<double>();
  const Eigen::Vector3f normal =
      eigenvector(own, smallestEigenvalue<2>(own)).cast<float>();
  Eigen::Matrix3f around = Eigen::Matrix3f::Zero();
  std::array<float, 2> sides{};
  for (const Index other : links.graph[leaf]) {
    const Eigen::Vector3f offset = leaves[other].centroid - leaves[leaf].centroid;
    around.noalias() += offset * offset.transpose();
    const float height = offset.dot(normal);
    sides[height > 0 ? 1 : 0] += height * height;
  }
  const auto [less, more] = std::minmax(sides[0], sides[1]);
  if (more == 0)
    return Eigen::Matrix3d::Zero();
  // As shares of the neighbours' variance. A line needs no neighbour on its other side.
  constexpr double for_lines = 0.3;
  constexpr double for_layers = 0.1;
  const double share =
      links.patterns[leaf] == Pattern::line ? for_lines : for_layers * less / more;
  return share / links.graph[leaf].size() * around.cast<double>();
}

constexpr float unknown = -std::numeric_limits<float>::infinity();
constexpr std::uint64_t no_key = std::numeric_limits<std::uint64_t>::max();

/// They sort as the number does.
inline std::uint32_t
sortableBits(float number)
{
  std::uint32_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  return bits ^ (-(bits >> 31U) | 1U << 31U);
}

struct Link {
  Index a;
  Index b;
  float cost;
};

/// Each round, a cluster merges with its cheapest neighbour if that one agrees or is
/// much larger. So the result does not depend on the order of the leaves.
class Agglomeration {
public:
  Agglomeration(const Leaves& leaves,
                const LeafGraph& links,
                const Quantization& quantization)
  : groups_(leaves.size())
  , sets_(leaves.size())
  , changed_(leaves.size(), 1)
  , best_(leaves.size(), no_key)
  , alive_(allIndices(leaves.size()))
  , roots_(leaves.size())
  , counts_(leaves.size())
  {
    const Eigen::Vector3d depth = quantization.direction.cast<double>();
    forEachIndex(leaves.size(), [&](Index n) {
      const Leaf& leaf = leaves[n];
      // Its layer reaches to the next ones.
      const double quantum = quantization.quanta[n];
      Group& group = groups_[n];
      group = {static_cast<double>(leaf.count),
               leaf.centroid.cast<double>(),
               leaf.count *
                   (leaf.covariance.cast<double>() + extensionOf(n, leaves, links) +
                    quantum * quantum / 6 * depth * depth.transpose()),
               leaf.count * std::pow(least_thickness * leaf.step, 2)};
      group.measure();
      counts_[n] = leaf.count;
    });
    links_ = collect<Link>(
        leaves.size(), min_parallel_items, [&](Index a, Buffer<Link>& some) {
          for (const Index b : links.graph[a])
            if (a < b)
              some.push_back({a, b, unknown});
        });
  }

  Clusters
  run() &&
  {
    for (int round = 1;; ++round) {
      updateCosts();
      if (mergeCheapest(most_cost * std::min(round, rising_rounds) / rising_rounds))
        combineLinks();
      else if (round >= rising_rounds)
        break;
    }
    return describe();
  }

private:
  void
  updateCosts()
  {
    forEachIndex(links_.size(), 512, [&](std::size_t n) {
      if (Link& link = links_[n]; link.cost == unknown)
        link.cost = mergeCost(groups_[link.a], groups_[link.b]);
    });
  }

  bool
  mergeCheapest(double limit)
  {
    // A key sorts as the cost does, and then as the link's number.
    for (Index n = 0; n < links_.size(); ++n) {
      const auto [a, b, cost] = links_[n];
      const std::uint64_t key =
          cost < limit ? std::uint64_t{sortableBits(cost)} << 32U | n : no_key;
      best_[a] = std::min(best_[a], key);
      best_[b] = std::min(best_[b], key);
    }
    Edges pairs;
    for (const Index own : alive_)
      if (const std::uint64_t key = best_[own]; key != no_key) {
        const Link& link = links_[static_cast<Index>(key)];
        const Index other = link.a ^ link.b ^ own;
        if (best_[other] == key ? own < other : counts_[other] >= 2 * counts_[own])
          pairs.emplace_back(own, other);
      }
    for (const Index own : alive_) {
      best_[own] = no_key;
      changed_[own] = 0;
    }
    for (const auto& [a, b] : pairs) {
      const Group both = merged(groups_[sets_.find(a)], groups_[sets_.find(b)]);
      const Index root = sets_.unite(a, b);
      groups_[root] = both;
      counts_[root] = static_cast<Index>(both.count);
      changed_[root] = 1;
    }
    std::size_t kept = 0;
    for (const Index own : alive_) {
      roots_[own] = sets_.find(own);
      alive_[kept] = own;
      kept += roots_[own] == own ? 1 : 0;
    }
    alive_.resize(kept);
    return !pairs.empty();
  }

  /// Removes the links within a cluster, and most of those that repeat another. The
  /// links are in spatial order, so a small cache finds them.
  void
  combineLinks()
  {
    constexpr unsigned cache_bits = 11;
    std::array<std::uint64_t, 1U << cache_bits> cache{};
    std::size_t kept = 0;
    for (const Link link : links_) {
      const Index a = std::min(roots_[link.a], roots_[link.b]);
      const Index b = std::max(roots_[link.a], roots_[link.b]);
      const std::uint64_t key = std::uint64_t{a} << 32U | b;
      constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
      const bool is_new =
          std::exchange(cache[key * golden_ratio >> (64 - cache_bits)], key) != key;
      links_[kept] = {a, b, (changed_[a] | changed_[b]) != 0 ? unknown : link.cost};
      kept += is_new & (a != b);
    }
    links_.resize(kept);
  }

  Clusters
  describe()
  {
    Clusters clusters{std::move(sets_).roots(), {}};
    for (Index leaf = 0; leaf < groups_.size(); ++leaf) {
      Index& cluster = clusters.of_leaf[leaf];
      if (cluster != leaf) {
        cluster = clusters.of_leaf[cluster];
        continue;
      }
      cluster = clusters.list.size();
      const Group& group = groups_[leaf];
      clusters.list.push_back(
          {{group.centroid,
            eigenvector(group.scatter, smallestEigenvalue(group.scatter))},
           group.count,
           std::sqrt(group.squaredWidth()),
           group.count >= least_surface_points && group.isWider(least_surface_aspect)});
    }
    return clusters;
  }

  Buffer<Group> groups_;
  Buffer<Link> links_;
  DisjointSets sets_;
  Buffer<std::uint8_t> changed_; ///< In the last round
  Buffer<std::uint64_t> best_;   ///< Each cluster's cheapest link, within a round
  Indices alive_;                ///< The first leaf of each cluster
  Indices roots_;
  Indices counts_;
};

} // namespace

Clusters
clusterLeaves(const Leaves& leaves,
              const LeafGraph& links,
              const Quantization& quantization)
{
  return Agglomeration(leaves, links, quantization).run();
}

} // namespace vsa_pcl
