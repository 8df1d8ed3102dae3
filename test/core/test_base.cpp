// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/radix_sort.h>
#include <vsa_pcl/base/signed_graph.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/geometry/smallest_eigenvalue.h>

#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <thread>

namespace vsa_pcl::test {
namespace {

TEST(Parallel, VisitsEachIndexOnce)
{
  for (const std::size_t size : {0, 1, 2048, 2049, 10000}) {
    std::vector<int> visits(size);
    forEachIndex(size, [&](std::size_t i) { ++visits[i]; });
    forEachPart(size, [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
      for (; first < last; ++first)
        ++visits[first];
    });
    EXPECT_EQ(visits, std::vector<int>(size, 2));
  }
}

TEST(Parallel, RethrowsAnExceptionFromAnyThreadInTheCaller)
{
  const ThreadCount threads(3);
  for (const std::size_t failing : {0, 17, 99})
    EXPECT_THROW(forEachJob(100,
                            [&](std::size_t job) {
                              forEachIndex(10000, [&](std::size_t i) {
                                if (job == failing && i == 9000)
                                  throw std::bad_alloc();
                              });
                            }),
                 std::bad_alloc);
}

TEST(Parallel, ReportsOnTheCallingThreadAndCanBeCancelled)
{
  const ThreadCount threads(1);
  std::vector<double> shares;
  const Context context{0,
                        [&, caller = std::this_thread::get_id()](Stage, double share) {
                          EXPECT_EQ(std::this_thread::get_id(), caller);
                          shares.push_back(share);
                          return share < 0.6;
                        }};
  int jobs = 0;
  EXPECT_THROW(forEachJob(
                   4,
                   [&](std::size_t /*job*/) { ++jobs; },
                   Progress(context, Stage::mesh).part(0.25, 0.75)),
               Cancelled);
  EXPECT_EQ(shares, (std::vector{0.375, 0.5, 0.625}));
  EXPECT_EQ(jobs, 3);
}

TEST(Parallel, ALargeCloudHasWorkForManyThreads)
{
  std::atomic<int> parts = 0;
  forEachPart(1000000,
              [&](std::size_t /*part*/, Index /*first*/, Index /*last*/) { ++parts; });
  EXPECT_GE(parts, 3 * 64);
}

TEST(Parallel, WorksInAForkedProcess)
{
  const auto countWith = [](unsigned count) {
    const ThreadCount threads(count);
    std::atomic<int> jobs = 0;
    for (int round = 0; round < 3; ++round) {
      forEachJob(100, [&](std::size_t /*job*/) { ++jobs; });
      std::this_thread::sleep_for(std::chrono::milliseconds(10)); // The workers go idle
    }
    return jobs.load();
  };
  ASSERT_EQ(countWith(2), 300);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(countWith(4) == 300 ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

TEST(Lists, ContainWhatASearchFinds)
{
  const Indices items = allIndices(40);
  for (Index size = 0; size < 30; ++size)
    for (const Index item : items)
      EXPECT_EQ(contains({&items[5], &items[5 + size]}, item),
                item >= 5 && item < 5 + size);
}

TEST(SmallSums, AddUpAsThePointsDo)
{
  std::mt19937 random(3);
  std::normal_distribution<float> normal;
  const auto draw = [&] {
    return Eigen::Vector3f{normal(random), normal(random), normal(random)};
  };
  Moments expected;
  SmallSums of_sums(draw());
  SmallSums of_cells(draw());
  for (int part = 0; part < 4; ++part) {
    SmallSums own(draw());
    for (int n = 0; n < 5; ++n) {
      const Eigen::Vector3f point = draw();
      own.add(point);
      expected.add(point.cast<double>());
    }
    of_sums.add(own);
    of_cells.add(5, own.centroid(), own.covariance());
  }
  for (const SmallSums& sums : {of_sums, of_cells}) {
    EXPECT_LT((sums.centroid().cast<double>() - expected.centroid()).norm(), 1e-5);
    EXPECT_LT((sums.covariance().cast<double>() - expected.covariance()).norm(), 1e-4);
  }
}

TEST(Lists, InsertAndRemoveLikePlainVectors)
{
  std::mt19937 random(5);
  for (int round = 0; round < 200; ++round) {
    std::vector<Indices> expected(1 + random() % 9);
    Lists lists{Buffer<std::size_t>(expected.size() + 1), {}};
    for (int step = 0; step < 3; ++step) {
      Edges added(random() % 12);
      for (Edge& edge : added)
        edge = {random() % expected.size(), random() % 100};
      addToLists(lists, added);
      std::sort(added.begin(), added.end());
      for (const auto& [list, item] : added)
        expected[list].push_back(item);

      Buffer<std::size_t> removed;
      std::size_t position = 0;
      for (Indices& list : expected)
        for (const Index item : std::exchange(list, {})) {
          if (random() % 4 == 0)
            removed.push_back(position);
          else
            list.push_back(item);
          ++position;
        }
      removeFromLists(lists, removed);
      for (Index list = 0; list < expected.size(); ++list)
        ASSERT_EQ(Indices(lists[list].begin(), lists[list].end()), expected[list]);
    }
  }
}

TEST(RadixSort, SortsAsTheStandardLibraryDoes)
{
  std::mt19937_64 random(6);
  for (const std::size_t size : {0, 100, 30000})
    for (const int bits : {2, 11, 12, 33}) {
      Buffer<std::uint64_t> keys(size);
      for (std::size_t i = 0; i < size; ++i)
        keys[i] = random() >> (64 - bits) << 31 | i;
      Buffer<std::uint64_t> expected = keys;
      std::sort(expected.begin(), expected.end());
      radixSort(keys, 31, bits);
      ASSERT_EQ(keys, expected);
    }
}

TEST(SignedGraph, SeveralWeakEdgesOutweighAStrongerOne)
{
  SignedGraph graph(5);
  graph.link(0, 1, 9);
  graph.link(1, 2, -8);
  graph.link(3, 0, 3);
  graph.link(3, 1, -2);
  graph.link(3, 2, 2);
  graph.link(4, 3, 1);
  EXPECT_EQ(std::move(graph).findOpposites(0),
            (std::vector{false, false, true, true, true}));
}

TEST(Moments, TranslateAndScaleWithTheirPoints)
{
  std::mt19937 random(1);
  const Eigen::Vector3d origin(3, -1, 2);
  Moments sums;
  Moments expected;
  for (const Eigen::Vector3f& point : randomCloud(20, random).points) {
    sums.add(point.cast<double>());
    expected.add((point.cast<double>() - origin) / 4);
  }
  EXPECT_TRUE(sums.about(origin, 4).first.isApprox(expected.first));
  EXPECT_TRUE(sums.about(origin, 4).second.isApprox(expected.second));
}

TEST(SmallestEigenvalue, MatchesEigenOnStripsLinesAndBalls)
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
      const Eigen::Matrix3d rotation = randomRotation(random).linear();
      const Eigen::Matrix3d matrix =
          rotation * variances.asDiagonal() * rotation.transpose();
      const double smallest = smallestEigenvalue(matrix);
      ASSERT_NEAR(smallest, principalAxes(matrix).variances[0], 1e-4) << variances;
      const Eigen::Vector3d axis = eigenvector(matrix, smallest);
      ASSERT_NEAR(axis.norm(), 1, 1e-12);
      ASSERT_NEAR(axis.dot(matrix * axis), variances[0], 1e-4) << variances;
    }
}

} // namespace
} // namespace vsa_pcl::test
