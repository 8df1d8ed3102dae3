// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <vsa_pcl/partition/components.h>
#include <vsa_pcl/partition/contraction.h>

#include <set>

namespace vsa_pcl::test {
namespace {

class Contracted : public ::testing::TestWithParam<int> {
protected:
  static Cloud
  noisySteps(unsigned seed)
  {
    std::mt19937 random(seed);
    const Cloud cloud = scan(stairs(3, 1, 0.6, 2), 9000, 0.003, random).cloud;
    const Scan sorted = scanOf({cloud.points, cloud.normals});
    return {sorted.sites(), sorted.normals};
  }

  const Cloud cloud = noisySteps(GetParam());
  const Graph graph = graphOf(cloud.points);
  const PlaneEnergy energy{cloud, 0.02, 0.1};
  const Contraction result = contract(energy, graph, 6, 0.09);
};

INSTANTIATE_TEST_SUITE_P(Seeds, Contracted, ::testing::Range(0, 3));

TEST_P(Contracted, CellsAreFewConnectedAndOnOneFace)
{
  EXPECT_LT(result.graph.size(), graph.size() / 4);
  const Indices components =
      findComponents(graph, {result.cells.begin(), result.cells.end()});
  EXPECT_EQ(std::set(components.begin(), components.end()).size(), result.graph.size());
  for (Index i = 0; i < graph.size(); ++i)
    ASSERT_GT(std::abs(cloud.normals[i].dot(result.cloud.normals[result.cells[i]])),
              0.999);
}

TEST_P(Contracted, CellsAreAdjacentIfTheirPointsAre)
{
  std::set<Edge> expected;
  for (Index i = 0; i < graph.size(); ++i)
    for (const Index j : graph[i])
      if (result.cells[i] != result.cells[j])
        expected.emplace(result.cells[i], result.cells[j]);
  std::set<Edge> found;
  for (Index cell = 0; cell < result.graph.size(); ++cell)
    for (const Index other : result.graph[cell])
      found.emplace(cell, other);
  EXPECT_EQ(found, expected);
  EXPECT_TRUE(isSymmetric(result.graph));
}

TEST_P(Contracted, ACellCostsTheSumOfItsPoints)
{
  const PlaneEnergy::Proxy plane{{1, 1, 1}, Eigen::Vector3f(1, 2, 5).normalized()};
  std::vector<double> costs(result.graph.size());
  for (Index i = 0; i < graph.size(); ++i)
    costs[result.cells[i]] += energy.deviation(i, plane);
  const PlaneEnergy coarse(result.cloud, 0.02, 0.1);
  for (Index cell = 0; cell < costs.size(); ++cell)
    ASSERT_NEAR(coarse.weight(cell) * coarse.deviation(cell, plane),
                costs[cell],
                1e-3 * (1 + costs[cell]));
}

} // namespace
} // namespace vsa_pcl::test
