// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/search/nearest_points.h>

#include <map>
#include <set>

namespace vsa_pcl::test {
namespace {

Indices
listOf(IndexRange range)
{
  return {range.begin(), range.end()};
}

/// Returns all other points, nearest first.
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

TEST(TreeSearch, FindsTheNearestPointsOfAnotherCloud)
{
  constexpr float radius = 0.15F;
  std::mt19937 random(3);
  const Points queries = scanOf({randomCloud(1203, random).points}).sites();
  for (const std::size_t count : {0, 1, 700}) {
    const BoxTree tree(scanOf({randomCloud(count, random).points}).sites());
    Indices expected(queries.size(), no_index);
    for (Index q = 0; q < queries.size(); ++q) {
      float least = radius;
      for (Index i = 0; i < count; ++i)
        if (const float distance = (tree.points()[i] - queries[q]).norm();
            distance < least) {
          least = distance;
          expected[q] = i;
        }
    }
    for (const InstructionSet instructions : availableInstructionSets()) {
      chooseInstructionSet(instructions);
      EXPECT_EQ(findNearestPoints(tree, queries, radius), expected);
    }
  }
}

TEST(TreeSearch, MatchesBruteForceWithEveryInstructionSet)
{
  std::mt19937 random(2);
  for (const std::size_t count : {1, 2, 9, 17, 700})
    for (const bool sorted : {false, true}) {
      Points points = randomCloud(count, random).points;
      if (sorted)
        points = scanOf({points}).sites();
      for (const InstructionSet instructions : availableInstructionSets()) {
        chooseInstructionSet(instructions);
        const BoxTree tree(points);
        const Lists few = searchNeighbours(tree, {}, {8});
        const Lists many = searchNeighbours(tree, {}, {30});
        const Lists within = searchNeighbours(tree, {}, {8, 0.2});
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

TEST(BoxTree, VisitsTheLeavesAlongASegment)
{
  std::mt19937 random(8);
  const Scan cloud = scanOf({randomCloud(3000, random).points});
  const Points ends = randomCloud(40, random).points;
  for (std::size_t e = 0; e < ends.size(); e += 2) {
    Eigen::Vector3f direction = ends[e + 1] - ends[e];
    direction[e % 3] = 0;
    std::set<Index> visited;
    cloud.tree.visitAlong(
        ends[e],
        direction,
        0,
        [] { return false; },
        [&](const BoxTree::Node& leaf) { visited.insert(leaf.first); });
    constexpr int steps = 500;
    for (const BoxTree::Node& node : cloud.tree.nodes()) {
      float min_distance = 9;
      for (int step = 0; step <= steps; ++step)
        min_distance =
            std::min(min_distance,
                     node.box.exteriorDistance(ends[e] + direction * step / steps));
      if (node.second == 0 && (min_distance == 0 || min_distance > 1.0F / steps)) {
        ASSERT_EQ(visited.count(node.first) == 1, min_distance == 0);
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
  addNewEdges(graph, added);
  addNewEdges(graph, {{0, graph[0][0]}, added[1]}); // It has these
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

TEST(Graph, ListsItsOwnNeighboursFirstAndTheOthersInOrder)
{
  std::mt19937 random(9);
  const Scan cloud = scanOf({randomCloud(7000, random).points});
  const Lists nearest = searchNeighbours(cloud.tree, {}, {8});
  std::vector<Indices> expected;
  expected.reserve(nearest.size());
  for (Index i = 0; i < nearest.size(); ++i)
    expected.push_back(listOf(nearest[i]));
  for (Index i = 0; i < nearest.size(); ++i)
    for (const Index j : nearest[i])
      if (std::count(nearest[j].begin(), nearest[j].end(), i) == 0)
        expected[j].push_back(i);
  const Graph graph = symmetric(nearest);
  for (Index i = 0; i < nearest.size(); ++i)
    ASSERT_EQ(listOf(graph[i]), expected[i]);
}

TEST(Graph, HasNoEdgeAcrossAGap)
{
  Points points = sphere(500).points;
  points.insert(points.end(), {{9, 0, 0}, {9, 0.1F, 0}});
  const Graph graph = graphOf(points);
  EXPECT_EQ(listOf(graph[500]), Indices{501});
  EXPECT_EQ(listOf(graph[501]), Indices{500});
}

} // namespace
} // namespace vsa_pcl::test
