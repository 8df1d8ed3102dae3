// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <vsa_pcl/partition/components.h>
#include <vsa_pcl/partition/dissolve.h>
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/partition/merge.h>
#include <vsa_pcl/partition/split.h>
#include <vsa_pcl/partition/switch.h>
#include <vsa_pcl/segmentation/paper/paper_iteration.h>

namespace vsa_pcl::test {
namespace {

double
sum(const std::vector<double>& values)
{
  return std::accumulate(values.begin(), values.end(), 0.0);
}

/// A path graph of points along the x axis.
struct Chain {
  explicit Chain(const Normals& normals) : cloud{{}, normals}
  {
    Lists next;
    for (Index i = 0; i < normals.size(); ++i) {
      cloud.points.emplace_back(i, 0, 0);
      if (i + 1 < normals.size())
        next.items.push_back(i + 1);
      next.closeList();
    }
    graph = symmetric(next);
  }

  Cloud cloud;
  Graph graph;
};

Eigen::Vector3f
atAngle(float degrees)
{
  const float angle = degrees * static_cast<float>(EIGEN_PI) / 180;
  return {std::sin(angle), 0, std::cos(angle)};
}

std::vector<double>
energiesOfSection41(bool classical)
{
  constexpr int n = 100;
  Normals normals(n, Eigen::Vector3f(-1, 1, 0).normalized());
  normals.insert(normals.end(), n, {0, 1, 0});
  normals.emplace_back(-1, 0, 0);
  normals.push_back(Eigen::Vector3f(-1, n, 0).normalized());
  const Chain chain(normals);
  const NormalEnergy energy(chain.cloud, std::vector<double>(normals.size(), 1));
  Partition partition(energy, chain.graph);
  PaperSettings settings;
  settings.classical = classical;
  return iterate(partition, {n / 2, 3 * n / 2}, settings);
}

TEST(Section41, TheClassicalIterationRaisesTheEnergyAndStopsAtACycle)
{
  const std::vector<double> energies = energiesOfSection41(true);
  ASSERT_GE(energies.size(), 2U);
  EXPECT_NEAR(energies[0], 1.9900, 5e-5);
  EXPECT_NEAR(energies[1], 31.6782, 5e-5);
  EXPECT_LT(energies.size(), 10U);
}

TEST(Section41, TheSwitchIterationConvergesAtOnce)
{
  const std::vector<double> energies = energiesOfSection41(false);
  ASSERT_EQ(energies.size(), 1U);
  EXPECT_NEAR(energies[0], 1.9900, 5e-5);
}

/// A sphere with noisy normals and random weights, flooded from random seeds.
class RoughSphere : public ::testing::TestWithParam<int> {
protected:
  RoughSphere()
  {
    std::normal_distribution<float> noise(0, 0.15F);
    for (Eigen::Vector3f& normal : cloud.normals) {
      for (int axis = 0; axis < 3; ++axis)
        normal[axis] += noise(random);
      normal.normalize();
      weights.push_back(std::uniform_real_distribution<double>(0, 2)(random));
    }
    energy = NormalEnergy(cloud, weights);
    Indices seeds(20);
    for (Index& seed : seeds)
      seed = random() % cloud.points.size();
    floodFromSeeds(partition, seeds);
  }

  std::vector<double>
  errorsOf(const Labels& labels) const
  {
    return l21Errors(cloud.normals, labels, weights);
  }

  void
  expectSumsMatchPoints()
  {
    const std::vector<double> errors = errorsOf(partition.labels());
    for (Label label = 0; label < static_cast<Label>(errors.size()); ++label) {
      EXPECT_NEAR(partition.region(label).error, errors[label], 1e-8);
      Indices members = partition.members(label);
      std::sort(members.begin(), members.end());
      Indices expected;
      for (Index i = 0; i < cloud.points.size(); ++i)
        if (partition.labels()[i] == label)
          expected.push_back(i);
      EXPECT_EQ(members, expected);
    }
    EXPECT_NEAR(partition.error(), sum(errors), 1e-8);
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
  Cloud cloud = sphere(800);
  Graph graph = graphOf(cloud.points);
  std::vector<double> weights;
  NormalEnergy energy{cloud, {}};
  Partition<NormalEnergy> partition{energy, graph};
};

INSTANTIATE_TEST_SUITE_P(Seeds, RoughSphere, ::testing::Range(0, 4));

TEST_P(RoughSphere, NoProxyUpdateRaisesTheEnergyAndMoveCostsAreExact)
{
  for (int move = 0; move < 100; ++move) {
    const Index point = random() % cloud.points.size();
    const auto to = static_cast<Label>(random() % partition.labelCount());
    const double before = partition.error();
    const double move_cost = partition.costIn(point, to) -
                             partition.costIn(point, partition.labels()[point]);
    partition.assign(point, to);
    double held = 0;
    for (Index i = 0; i < cloud.points.size(); ++i)
      held += weights[i] * (cloud.normals[i].cast<double>().normalized() -
                            partition.region(partition.labels()[i]).proxy)
                               .squaredNorm();
    ASSERT_NEAR(held, before + move_cost, 1e-8);
    partition.updateProxies();
    ASSERT_LE(partition.error(), held + 1e-9);
  }
  expectSumsMatchPoints();
}

TEST_P(RoughSphere, SwitchesLowerTheEnergyUntilNoneIsLeft)
{
  Indices active = allIndices(cloud.points.size());
  int passes = 0;
  for (double before = partition.error(); switchPoints(partition, active) > 0;
       before = partition.error(), ++passes) {
    ASSERT_LT(sum(errorsOf(partition.labels())), before);
    expectSumsMatchPoints();
  }
  EXPECT_GT(passes, 0);
  const Labels& labels = partition.labels();
  for (Index i = 0; i < labels.size(); ++i)
    for (const Index j : graph[i])
      ASSERT_GE(partition.costIn(i, labels[j]), partition.costIn(i, labels[i]) - 1e-9);
}

TEST_P(RoughSphere, MergeLeavesNoPairWithinEta)
{
  partition.penalties.max_error = 30;
  splitUntilWithin(partition, 5);
  const Index before = partition.regionCount();
  merge(partition);
  EXPECT_LT(partition.regionCount(), before / 2);
  expectSumsMatchPoints();
  const Labels& labels = partition.labels();
  for (Index i = 0; i < labels.size(); ++i)
    for (const Index j : graph[i])
      if (labels[i] < labels[j]) {
        Labels joined = labels;
        std::replace(joined.begin(), joined.end(), labels[j], labels[i]);
        ASSERT_GT(errorsOf(joined)[labels[i]], 30);
      }
  for (const double error : errorsOf(labels))
    EXPECT_LE(error, 30);
}

TEST_P(RoughSphere, SplitEndsWithinEtaAndLowersTheEnergy)
{
  const double before = partition.error();
  splitUntilWithin(partition, 2);
  expectSumsMatchPoints();
  EXPECT_LT(partition.error(), before);
  for (const double error : errorsOf(partition.labels()))
    EXPECT_LE(error, 2);
  EXPECT_TRUE(areConnected(cloud.points, partition.labels(), 8));
}

TEST_P(RoughSphere, DissolveRemovesRegionsWithinEta)
{
  const std::vector<double> errors = errorsOf(partition.labels());
  partition.penalties.max_error = *std::max_element(errors.begin(), errors.end());
  const Index before = partition.regionCount();
  dissolve(partition);
  EXPECT_LT(partition.regionCount(), before);
  EXPECT_EQ(unassignedShare(partition.labels()), 0);
  expectSumsMatchPoints();
  for (const double error : errorsOf(partition.labels()))
    EXPECT_LE(error, partition.penalties.max_error + 1e-8);
}

TEST_P(RoughSphere, ATrialReportsTheExactCostAndCanBeRolledBack)
{
  const PlaneEnergy planes(cloud, 0.2, 0.2);
  Partition<PlaneEnergy> state(planes, graph, {1, 0.03, 10});
  state.adopt(std::vector<PlaneEnergy::Proxy>(partition.labelCount()),
              partition.labels());
  const auto costFromPoints = [&] {
    double cost = 0;
    for (Index i = 0; i < graph.size(); ++i) {
      const Label label = state.labels()[i];
      cost += state.costIn(i, label);
      for (const Index j : graph[i])
        cost += label != unassigned && label < state.labels()[j] ? 0.03 : 0;
    }
    return cost;
  };
  const double before = costFromPoints();
  EXPECT_NEAR(state.cost(), before, 1e-3);

  state.beginTrial();
  split(state, 0);
  const double after_split = costFromPoints();
  relax(state, 5);
  EXPECT_LT(costFromPoints(), after_split);
  EXPECT_NEAR(state.trialChange().cost, costFromPoints() - before, 1e-3);
  EXPECT_EQ(state.trialChange().regions, 1);
  state.endTrial(false);
  EXPECT_EQ(state.labels(), partition.labels());
  EXPECT_EQ(costFromPoints(), before);
}

TEST(Merge, TakesTheCheapestPairFirst)
{
  const Chain chain({atAngle(0), atAngle(30), atAngle(40), atAngle(75)});
  const NormalEnergy energy(chain.cloud, {1, 1, 1, 1});
  Partition partition(energy, chain.graph);
  floodFromSeeds(partition, allIndices(4));
  merge(partition, 3);
  EXPECT_EQ(partition.labels(), (Labels{0, 1, 1, 2}));
}

TEST(Split, CutsAtTheWeightedCentroid)
{
  const Chain chain(Normals(6, atAngle(0)));
  const NormalEnergy energy(chain.cloud, {10, 1, 1, 1, 1, 1.5});
  Partition partition(energy, chain.graph);
  floodFromSeeds(partition, {0});
  split(partition, 0);
  const Labels& labels = partition.labels();
  EXPECT_EQ(labels[0], labels[1]);
  EXPECT_EQ(Labels(labels.begin() + 2, labels.end()), Labels(4, 1 - labels[0]));
}

TEST(Components, OfADisconnectedRegionBecomeRegions)
{
  const Chain chain(Normals(6, atAngle(0)));
  const NormalEnergy energy(chain.cloud, std::vector<double>(6, 1));
  Partition partition(energy, chain.graph);
  partition.adopt({Eigen::Vector3d::UnitZ(), Eigen::Vector3d::UnitZ()},
                  {0, 0, 1, 0, 0, 0});
  EXPECT_TRUE(separateComponents(partition).empty());
  EXPECT_EQ(partition.labels(), (Labels{2, 2, 1, 0, 0, 0}));
  EXPECT_EQ(separateComponents(partition, 2), Indices{2});
}

} // namespace
} // namespace vsa_pcl::test
