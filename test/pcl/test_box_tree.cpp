// SPDX-License-Identifier: BSD-3-Clause
#include <test/pcl/helpers.h>

#include <pcl/search/box_tree.h>

namespace vsa_pcl::test {
namespace {

TEST(BoxTreeSearch, MatchesBruteForce)
{
  std::mt19937 random(1);
  Cloud points = randomCloud(1500, random);
  points.points[4].y() = std::numeric_limits<float>::quiet_NaN();
  std::fill_n(points.points.begin() + 100, 40, points.points[0]);
  const auto cloud = toPcl<pcl::PointXYZ>(points);
  const auto even = pcl::make_shared<pcl::Indices>();
  for (pcl::index_t i = 0; i < 1500; i += 2)
    even->push_back(i);

  for (const pcl::IndicesPtr& indices : {pcl::IndicesPtr(), even}) {
    pcl::search::BoxTree<pcl::PointXYZ> tree;
    tree.setInputCloud(cloud, indices);
    for (const Eigen::Vector3f& near : randomCloud(60, random).points) {
      const Eigen::Vector3f at = 1.4F * near.array() - 0.2F;
      std::vector<float> all;
      for (std::size_t i = 0; i < 1500; i += indices ? 2 : 1)
        if (i != 4)
          all.push_back((points.points[i] - at).squaredNorm());
      std::sort(all.begin(), all.end());
      const auto within =
          std::upper_bound(all.begin(), all.end(), 0.0625F) - all.begin();

      pcl::Indices found;
      std::vector<float> distances;
      const auto expectNearest = [&](std::ptrdiff_t count, std::ptrdiff_t expected) {
        ASSERT_EQ(count, expected);
        EXPECT_THAT(
            distances,
            ::testing::Pointwise(::testing::FloatEq(),
                                 std::vector(all.begin(), all.begin() + count)));
        for (std::size_t i = 0; i < found.size(); ++i)
          EXPECT_FLOAT_EQ((points.points[found[i]] - at).squaredNorm(), distances[i]);
        std::sort(found.begin(), found.end());
        EXPECT_EQ(std::adjacent_find(found.begin(), found.end()), found.end());
      };
      const pcl::PointXYZ query(at.x(), at.y(), at.z());
      for (const int k : {0, 1, 10, 2000})
        expectNearest(tree.nearestKSearch(query, k, found, distances),
                      std::min<std::ptrdiff_t>(k, all.size()));
      expectNearest(tree.radiusSearch(query, 0.25, found, distances), within);
      expectNearest(tree.radiusSearch(query, 0.25, found, distances, 5),
                    std::min<std::ptrdiff_t>(within, 5));
    }
  }
}

TEST(BoxTreeSearch, FindsNothingForABadQueryOrCloud)
{
  std::mt19937 random(2);
  pcl::search::BoxTree<pcl::PointXYZ> tree;
  tree.setInputCloud(toPcl<pcl::PointXYZ>(randomCloud(50, random)));
  pcl::Indices found;
  std::vector<float> distances;
  EXPECT_EQ(tree.nearestKSearch(7, 1, found, distances), 1);
  EXPECT_EQ(found, pcl::Indices{7});
  EXPECT_EQ(tree.nearestKSearch(
                {0, std::numeric_limits<float>::quiet_NaN(), 0}, 3, found, distances),
            0);
  EXPECT_EQ(tree.radiusSearch(7, -1, found, distances), 0);
  EXPECT_THAT(messagesOf([&] { tree.setInputCloud(nullptr); }),
              ::testing::HasSubstr("No input cloud"));
  EXPECT_EQ(tree.nearestKSearch({0, 0, 0}, 3, found, distances), 0);
}

} // namespace
} // namespace vsa_pcl::test
