// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/hierarchy.h>
#include <vsa_pcl/search/morton_order.h>

#include <set>

namespace vsa_pcl::test {
namespace {

class Hierarchies : public ::testing::TestWithParam<int> {
protected:
  /// In Morton order.
  static Points
  sitesOf(const Sampling& model)
  {
    return gather(model.cloud.points, mortonOrder(model.cloud.points));
  }

  Points
  turnedSitesOf(Sampling model)
  {
    model.transform(randomRotation(random));
    return sitesOf(model);
  }

  /// The number of connected components that hold a hundredth of the leaves.
  static int
  countPieces(const Graph& graph)
  {
    DisjointSets sets(graph.size());
    for (Index leaf = 0; leaf < graph.size(); ++leaf)
      for (const Index other : graph[leaf])
        sets.unite(leaf, other);
    Indices sizes(graph.size());
    for (const Index root : std::move(sets).roots())
      ++sizes[root];
    return std::count_if(sizes.begin(), sizes.end(), [&](Index size) {
      return 100 * size > graph.size();
    });
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
};

INSTANTIATE_TEST_SUITE_P(Seeds, Hierarchies, ::testing::Range(0, 3));

TEST_P(Hierarchies, TheCurveKeepsEachNodeOfTheOctreeTogether)
{
  Sampling model{randomCloud(2000, random), Labels(2000)};
  model.transform(Eigen::Affine3d(Eigen::Translation3d(-0.4, 7, 0)));
  const Points sites = sitesOf(model);
  // Of three points in order, the outer two are separated by the higher of the splits.
  int exceptions = 0;
  for (Index i = 2; i < sites.size(); ++i)
    exceptions += mortonSplit(sites[i - 2], sites[i]) !=
                  std::max(mortonSplit(sites[i - 2], sites[i - 1]),
                           mortonSplit(sites[i - 1], sites[i]));
  EXPECT_LE(exceptions, 8); // The few largest nodes may come in another order
}

TEST_P(Hierarchies, LeavesHoldTheExactMomentsOfAllSites)
{
  const Points sites = turnedSitesOf(scan(dodecahedron(), 20000, 0.003, random));
  Index next = 0;
  for (const Leaf& leaf : findLeaves(sites, 0)) {
    ASSERT_EQ(leaf.first, std::exchange(next, leaf.end()));
    ASSERT_LE(leaf.count, Leaf::most_points);
    Moments sums;
    for (Index i = leaf.first; i < leaf.end(); ++i)
      sums.add(sites[i].cast<double>());
    ASSERT_LT((sums.centroid() - leaf.centroid.cast<double>()).norm(), 1e-6);
    ASSERT_LT((sums.covariance() - leaf.covariance.cast<double>()).norm(), 1e-7);
  }
  EXPECT_EQ(next, sites.size());
}

TEST_P(Hierarchies, LeavesAreLargeOnlyWhereTheSurfaceIsFlat)
{
  const Points sites = sitesOf(scan(box({1, 1, 1}), 60000, 0.0003, random));
  const Leaves leaves = findLeaves(sites, 0);
  double in_large = 0;
  double in_bent = 0;
  for (const Leaf& leaf : leaves)
    if (leaf.count > 10) {
      in_large += leaf.count;
      if (principalAxes(leaf.covariance.cast<double>()).variances[0] > 1e-6)
        in_bent += leaf.count;
    }
  EXPECT_GT(in_large, sites.size() / 4);
  EXPECT_LT(in_bent, 0.1 * in_large); // A point or two may lie round an edge
}

TEST_P(Hierarchies, FarPointsChangeNoLeaf)
{
  Sampling model = scan(dodecahedron(), 20000, 0.003, random);
  const auto centroidsOf = [&] {
    std::set<std::array<float, 3>> centroids;
    for (const Leaf& leaf : findLeaves(sitesOf(model), 0))
      centroids.insert({leaf.centroid.x(), leaf.centroid.y(), leaf.centroid.z()});
    return centroids;
  };
  const auto alone = centroidsOf();
  model.append(
      scan({{rectangle({9, -3, 1}, {4, 0, 0}, {0, 9, 0})}}, 3000, 0.01, random));
  const auto with_more = centroidsOf();
  const std::size_t same =
      std::count_if(alone.begin(), alone.end(), [&](const auto& centroid) {
        return with_more.count(centroid) > 0;
      });
  EXPECT_GT(same, 0.95 * alone.size()); // Within a tiny cube, the order is another
}

TEST_P(Hierarchies, LinksCrossScanLinesButNoGap)
{
  const Shape tables{{rectangle({0, 0, 0}, {1, 0, 0}, {0, 1, 0})},
                     {rectangle({1.1, 0, 0}, {1, 0, 0}, {0, 1, 0})}};
  const Graph apart =
      buildHierarchy(turnedSitesOf(scan(tables, 20000, 0.001, random)), 0, true)
          .links.graph;
  EXPECT_TRUE(isSymmetric(apart));
  EXPECT_EQ(countPieces(apart), 2);

  const Points rings = turnedSitesOf(
      sweep({{rectangle({-40, -40, -1}, {80, 0, 0}, {0, 80, 0})}}, 16, 0.005, random));
  EXPECT_EQ(countPieces(buildHierarchy(rings, 0, true).links.graph), 1);
  EXPECT_GT(countPieces(buildHierarchy(rings, 0, false).links.graph), 5);
}

TEST_P(Hierarchies, QuantizedDepthIsFoundInAnyPoseButNotInCleanShapes)
{
  constexpr float quantum = 0.03F;
  Sampling slope =
      scan({{rectangle({0, 0, 0}, {1, 0, 0.3}, {0, 1, 0.1})}}, 20000, 0.005, random);
  for (Eigen::Vector3f& point : slope.cloud.points)
    point.z() = quantum * std::round(point.z() / quantum);
  const Eigen::Affine3d rotation = randomRotation(random);
  slope.transform(rotation);
  const Points sites = sitesOf(slope);
  const Quantization found = findQuantization(sites, findLeaves(sites, 0));
  EXPECT_GT(std::abs(found.direction.cast<double>().dot(rotation.linear().col(2))),
            0.9999);
  EXPECT_NEAR(quantile(found.quanta, 0.05), quantum, 0.01 * quantum);
  EXPECT_NEAR(quantile(found.quanta, 1), quantum, 0.01 * quantum);

  for (const Shape& shape : {stairs(10, 1, 0.15, 4), box({1, 1, 0.035})}) {
    const Points clean = turnedSitesOf(scan(shape, 30000, 0, random));
    EXPECT_EQ(quantile(findQuantization(clean, findLeaves(clean, 0)).quanta, 1), 0);
  }
}

TEST_P(Hierarchies, NoiseAndSpacingAreThoseOfEachPlace)
{
  struct Part {
    double noise;
    double spacing;
  };
  // The last is denser than its noise.
  const std::array<Part, 3> parts{{{0.001, 0.01}, {0.004, 0.03}, {0.015, 0.01}}};
  Sampling model;
  for (std::size_t n = 0; n < parts.size(); ++n) {
    const double side = 100 * parts[n].spacing;
    Sampling cube = scan(box({side, side, side}), 60000, parts[n].noise, random);
    cube.transform(Eigen::Translation3d(20.0 * n, 0, 0) * randomRotation(random));
    model.append(cube);
  }
  const Hierarchy hierarchy = buildHierarchy(sitesOf(model), 0, true);
  for (std::size_t n = 0; n < parts.size(); ++n) {
    std::vector<LocalScale> scales;
    for (Index leaf = 0; leaf < hierarchy.leaves.size(); ++leaf)
      if (std::abs(hierarchy.leaves[leaf].centroid.x() - 20.0 * n) < 10)
        scales.push_back(hierarchy.scales[leaf]);
    for (const double share : {0.1, 0.9}) {
      EXPECT_NEAR(quantile(scales, share, [](const LocalScale& s) { return s.noise; }) /
                      parts[n].noise,
                  1,
                  0.25);
      EXPECT_NEAR(
          quantile(scales, share, [](const LocalScale& s) { return s.spacing; }) /
              parts[n].spacing,
          1,
          0.25);
    }
  }
}

} // namespace
} // namespace vsa_pcl::test
