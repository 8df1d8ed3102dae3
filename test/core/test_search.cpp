// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/geometry/thinnest_axis.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/scan/scale.h>
#include <vsa_pcl/scan/scan.h>
#include <vsa_pcl/search/connectivity.h>
#include <vsa_pcl/search/tree_search.h>

#include <map>
#include <set>

namespace vsa_pcl::test {
namespace {

Indices
listOf(IndexRange range)
{
  return {range.begin(), range.end()};
}

/// The others, nearest first.
Indices
bruteForce(const Points& points, Index query)
{
  Indices others = allIndices(points.size());
  others.erase(others.begin() + query);
  std::stable_sort(others.begin(), others.end(), [&](Index a, Index b) {
    return (points[a] - points[query]).squaredNorm() <
           (points[b] - points[query]).squaredNorm();
  });
  return others;
}

TEST(Sites, GroupRepeatedRowsAndSkipInvalidOnes)
{
  const float nan = std::numeric_limits<float>::quiet_NaN();
  const Sites sites =
      findSites(Points{{1, 2, 3}, {nan, 0, 0}, {4, 5, 6}, {1, 2, 3}, {0, 3e38F, 0}});
  ASSERT_EQ(sites.points.size(), 2U);
  EXPECT_EQ(listOf(sites.allRows()[0]), (Indices{0, 3}));
  EXPECT_EQ(listOf(sites.allRows()[1]), Indices{2});
  EXPECT_EQ(sites.points[0].cast<double>() + sites.origin, Eigen::Vector3d(1, 2, 3));
}

TEST(Sites, AreInSpatialOrderWhateverTheInputOrderAndAFarPoint)
{
  std::mt19937 random(1);
  for (const std::size_t count : {500, 40000}) {
    Points points = randomCloud(count, random).points;
    const Points twins(points.begin(), points.begin() + 100);
    points.insert(points.end(), twins.begin(), twins.end());
    points.emplace_back(1e9F, 0, 0);
    const Sites sites = findSites(points);
    EXPECT_EQ(sites.points.size(), count + 1);
    double path = 0;
    for (std::size_t i = 1; i < count; ++i)
      path += (sites.points[i] - sites.points[i - 1]).norm();
    EXPECT_LT(path / count, 2 / std::cbrt(count));
    std::shuffle(points.begin(), points.end(), random);
    EXPECT_EQ(findSites(points).points, sites.points);
  }
}

TEST(TreeSearch, MatchesBruteForceWithEveryInstructionSet)
{
  std::mt19937 random(2);
  for (const std::size_t count : {1, 2, 9, 17, 700})
    for (const bool sorted : {false, true}) {
      Points points = randomCloud(count, random).points;
      if (sorted)
        points = findSites(points).points;
      for (const InstructionSet instructions : availableInstructionSets()) {
        chooseInstructionSet(instructions);
        TreeSearch search;
        search.setPoints(points, {});
        const Lists few = search.find(allIndices(count), {8});
        const Lists many = search.find(allIndices(count), {30});
        const Lists within = search.find(allIndices(count), {8, 0.2});
        for (Index i = 0; i < count; ++i) {
          Indices expected = bruteForce(points, i);
          const auto far = std::find_if(expected.begin(), expected.end(), [&](Index j) {
            return (points[j] - points[i]).norm() > 0.2;
          });
          ASSERT_EQ(listOf(within[i]), Indices(expected.begin(), far));
          expected.resize(std::min<std::size_t>(30, count - 1));
          ASSERT_EQ(listOf(many[i]), expected);
          expected.resize(std::min<std::size_t>(8, count - 1));
          ASSERT_EQ(listOf(few[i]), expected);
        }
      }
    }
}

TEST(Graph, JoinsPointsWhenEitherListsTheOther)
{
  std::mt19937 random(3);
  const Points points = randomCloud(300, random).points;
  std::vector<std::set<Index>> expected(points.size());
  for (Index i = 0; i < points.size(); ++i) {
    const Indices nearest = bruteForce(points, i);
    for (std::size_t n = 0; n < 8; ++n) {
      expected[i].insert(nearest[n]);
      expected[nearest[n]].insert(i);
    }
  }
  Graph graph = graphOf(points);
  const Edges added{{0, bruteForce(points, 0).back()},
                    {299, bruteForce(points, 299).back()}};
  addEdges(graph, added);
  for (const auto& [a, b] : added) {
    expected[a].insert(b);
    expected[b].insert(a);
  }
  for (Index i = 0; i < points.size(); ++i) {
    Indices found = listOf(graph[i]);
    std::sort(found.begin(), found.end());
    ASSERT_EQ(found, Indices(expected[i].begin(), expected[i].end()));
  }
}

TEST(Graph, HasNoEdgeAcrossAGap)
{
  Points points = sphere(500).points;
  points.insert(points.end(), {{9, 0, 0}, {9, 0.1F, 0}});
  const Graph graph = graphOf(points);
  EXPECT_EQ(listOf(graph[500]), Indices{501});
  EXPECT_EQ(listOf(graph[501]), Indices{500});
}

TEST(Connectivity, FindsThePiecesOfEachLabel)
{
  // Stripes of two labels in turn, each far wider than 28 neighbours reach.
  std::mt19937 random(7);
  const Sites sites =
      findSites(scan({{rectangle({0, 0, 0}, {6, 0, 0}, {0, 1, 0})}}, 20000, 0, random)
                    .cloud.points);
  const Points& points = sites.points;
  const auto stripeOf = [&](Index i) {
    return static_cast<Label>(points[i].x() + sites.origin.x());
  };
  Labels labels;
  for (Index i = 0; i < points.size(); ++i)
    labels.push_back(stripeOf(i) % 2);
  const Edges cut_off = findCutOffPoints(BoxTree(points), labels, [&](Index i) {
    return (points[i] - points[i - 1]).norm() < 0.03F;
  });
  std::map<Index, std::ptrdiff_t> sizes;
  for (const auto& [point, piece] : cut_off) {
    ASSERT_EQ(stripeOf(point), stripeOf(piece));
    ++sizes[piece];
  }
  EXPECT_EQ(sizes.size(), 4U); // All but the largest of each label
  const Indices all = allIndices(points.size());
  for (const auto& piece : sizes)
    EXPECT_EQ(piece.second, std::count_if(all.begin(), all.end(), [&](Index i) {
                return stripeOf(i) == stripeOf(piece.first);
              }));
}

TEST(Normals, AreEstimatedAndFaceTheViewpoint)
{
  Cloud cloud = sphere(2000);
  const Graph graph = graphOf(cloud.points);
  cloud.normals.assign(2000, Eigen::Vector3f::Zero());
  orientNormals(cloud, graph, estimateMissingNormals(cloud, graph), {0, 0, 0});
  for (Index i = 0; i < 2000; ++i)
    ASSERT_LT(cloud.normals[i].dot(cloud.points[i]), -0.999);
}

TEST(Normals, FollowTheGivenOnes)
{
  Cloud cloud = sphere(2000);
  const Graph graph = graphOf(cloud.points);
  std::fill(cloud.normals.begin() + 1, cloud.normals.end(), Eigen::Vector3f::Zero());
  const Indices estimated = estimateMissingNormals(cloud, graph);
  EXPECT_EQ(estimated.size(), 1999U);
  orientNormals(cloud, graph, estimated, {0, 0, 0});
  for (Index i = 0; i < 2000; ++i)
    ASSERT_GT(cloud.normals[i].dot(cloud.points[i]), 0.999);
}

TEST(ThinnestAxis, MatchesEigenOnStripsLinesAndBalls)
{
  std::mt19937 random(4);
  for (const Eigen::Vector3d& variances : std::vector<Eigen::Vector3d>{{1, 2, 3},
                                                                       {0, 1, 1},
                                                                       {0.5, 1, 1e5},
                                                                       {1, 1, 4},
                                                                       {0, 0, 1},
                                                                       {2, 2, 2},
                                                                       {0, 0, 0}})
    for (int trial = 0; trial < 50; ++trial) {
      const Eigen::Matrix3d turn = randomRotation(random).linear();
      const Eigen::Matrix3d matrix = turn * variances.asDiagonal() * turn.transpose();
      const double smallest = smallestEigenvalue(matrix);
      ASSERT_NEAR(smallest, principalAxes(matrix).variances[0], 1e-4) << variances;
      const Eigen::Vector3d axis = eigenvector(matrix, smallest);
      ASSERT_NEAR(axis.norm(), 1, 1e-12);
      ASSERT_NEAR(axis.dot(matrix * axis), variances[0], 1e-4) << variances;
    }
}

TEST(Scale, MeasuresNoiseSpacingAndExtent)
{
  std::mt19937 random(5);
  for (const double noise : {0.001, 0.004, 0.015}) { // The last exceeds the spacing
    Points points = scan(box({1, 1, 1}), 60000, noise, random).cloud.points;
    points.emplace_back(1e6F, 0, 0);
    const Scale scale = measureScale(findSites(points).points);
    EXPECT_NEAR(scale.noise, noise, 0.25 * noise);
    EXPECT_NEAR(scale.spacing, 0.01, 0.002);
    EXPECT_NEAR(scale.extent, 1.6, 0.2);
    EXPECT_FALSE(scale.in_lines || scale.in_steps);
  }
}

TEST(Scale, TakesNoCleanStaircaseForADepthCamerasSteps)
{
  std::mt19937 random(6);
  const Sampling model = scan(stairs(10, 1, 0.15, 4), 60000, 0, random);
  const Scale scale = measureScale(findSites(model.cloud.points).points);
  EXPECT_FALSE(scale.in_steps);
  EXPECT_LT(scale.noise, 1e-5);
}

} // namespace
} // namespace vsa_pcl::test
