// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <vsa_pcl/vsa.h>

namespace vsa_pcl::test {
namespace {

constexpr std::size_t large = 100000;

TEST(BufferStore, ReusesAFreedBlockForABufferOfSimilarSize)
{
  BufferStore store;
  const BufferStore::Use use(store);
  EXPECT_EQ(Indices(large, 7).back(), 7U);
  const std::size_t kept = store.bytes();
  EXPECT_GE(kept, large * sizeof(Index));
  const Indices small(large / 4);
  EXPECT_EQ(store.bytes(), kept);
  const Labels again(large + 1000);
  EXPECT_EQ(store.bytes(), 0U);
  EXPECT_EQ(std::count(again.begin(), again.end(), 0), large + 1000);
}

TEST(BufferStore, FreesBlocksThatAWholeRunDidNotUse)
{
  BufferStore store;
  const BufferStore::Use use(store);
  const auto run = [&](std::size_t size) {
    EXPECT_EQ(Indices(size).size(), size);
    store.dropIdle();
    return store.bytes();
  };
  const std::size_t kept = run(10 * large);
  EXPECT_EQ(run(10 * large), kept);
  EXPECT_LT(run(large), kept / 9);
  EXPECT_EQ(BufferStore(store).bytes(), 0U);
  EXPECT_EQ(run(1), 0U);
}

TEST(BufferStore, ItsBuffersMayOutliveIt)
{
  Indices indices(large, 1);
  {
    BufferStore store;
    const BufferStore::Use use(store);
    indices = allIndices(2 * large);
    EXPECT_GT(store.bytes(), 0U);
  }
  EXPECT_EQ(indices, allIndices(2 * large));
}

TEST(BufferStore, ALaterCloudNeedsNoMoreMemoryAndGetsTheSameLabels)
{
  std::mt19937 random(4);
  const Cloud cloud = scan(stairs(3, 1, 0.6, 2), 30000, 0.003, random).cloud;
  const Labels expected = segmentWith(cloud).labels;
  BufferStore store;
  const BufferStore::Use use(store);
  const auto run = [&] {
    EXPECT_EQ(segmentWith(cloud, {}, 1).labels, expected);
    return store.bytes();
  };
  const std::size_t first = run();
  EXPECT_GT(first, cloud.points.size() * 50);
  EXPECT_LT(run(), 1.05 * first);
}

} // namespace
} // namespace vsa_pcl::test
