// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/scan/rings.h>

namespace vsa_pcl::test {
namespace {

TEST(Sites, GroupRepeatedRowsAndSkipInvalidOnes)
{
  const float nan = std::numeric_limits<float>::quiet_NaN();
  const Points points{{1, 2, 3}, {nan, 0, 0}, {4, 5, 6}, {1, 2, 3}, {0, 3e38F, 0}};
  const Normals normals{{0, 0, 2}, {1, 0, 0}, {nan, 0, 0}, {0, -3, 0}, {1, 0, 0}};
  const Scan sites = scanOf({points, normals});
  EXPECT_EQ(sites.rows, (Indices{0, 2}));
  EXPECT_EQ(sites.entriesOfRows(), (Indices{0, no_index, 1, 2, no_index}));
  EXPECT_EQ(sites.entriesOfSites().items, (Indices{0, 2, 1}));
  EXPECT_EQ(sites.normals, (Normals{{0, 0, 1}, {0, 0, 0}, {0, -1, 0}}));
  EXPECT_EQ(sites.pointOf(2) + sites.origin, Eigen::Vector3d(1, 2, 3));
}

TEST(Sites, AreInSpatialOrderDespiteShufflingAndAnOutlier)
{
  std::mt19937 random(1);
  for (const std::size_t count : {500, 40000}) {
    Points points = randomCloud(count, random).points;
    const Points duplicates(points.begin(), points.begin() + 100);
    points.insert(points.end(), duplicates.begin(), duplicates.end());
    points.emplace_back(1e9F, 0, 0);
    const Points sites = scanOf({points}).sites();
    EXPECT_EQ(sites.size(), count + 1);
    double path = 0;
    for (std::size_t i = 1; i < count; ++i)
      path += (sites[i] - sites[i - 1]).norm();
    EXPECT_LT(path / count, 2 / std::cbrt(count));
    std::shuffle(points.begin(), points.end(), random);
    EXPECT_EQ(scanOf({points}).sites(), sites);
  }
}

TEST(Sites, KeepFloatsExactlyAndDoublesRelativeToTheExtent)
{
  std::mt19937 random(2);
  const Points unit = randomCloud(500, random).points;
  for (const double distance : {0.0, 0.7, 3.0, 5.0, 100.0, 5e6}) {
    std::vector<Eigen::Vector3d> doubles;
    Points floats;
    for (const Eigen::Vector3f& point : unit) {
      doubles.emplace_back(point.cast<double>() / 3 +
                           Eigen::Vector3d(distance, -distance, 0));
      floats.emplace_back(doubles.back().cast<float>());
    }
    const Scan of_floats = scanOf({floats});
    const Scan of_doubles = scanOf({doubles});
    for (Index entry = 0; entry < unit.size(); ++entry) {
      ASSERT_EQ(of_floats.pointOf(entry) + of_floats.origin,
                floats[of_floats.rowOf(entry)].cast<double>());
      ASSERT_LT((of_doubles.pointOf(entry) + of_doubles.origin -
                 doubles[of_doubles.rowOf(entry)])
                    .norm(),
                2e-7);
    }
  }
}

TEST(Sites, FloatsThatHaveLostTheirPrecisionDrawAWarning)
{
  std::mt19937 random(2);
  for (const double north : {5e3, 5e6}) {
    std::vector<Eigen::Vector3d> doubles;
    Points floats;
    for (const Eigen::Vector3f& point : randomCloud(5000, random).points) {
      doubles.emplace_back(20 * point.x(), north + 20 * point.y(), 0);
      floats.emplace_back(doubles.back().cast<float>());
    }
    EXPECT_EQ(scanOf({floats}).warning.find("steps of 0.5.") != std::string::npos,
              north > 1e6);
    EXPECT_EQ(scanOf({doubles}).warning, "");
  }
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

TEST(Normals, AreOrientedLikeTheGivenOnes)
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

TEST(Scale, MeasuresSpacingAndExtent)
{
  std::mt19937 random(5);
  for (const double noise : {0.001, 0.004, 0.015}) { // The last exceeds the spacing
    Points points = scan(box({1, 1, 1}), 60000, noise, random).cloud.points;
    points.emplace_back(1e6F, 0, 0);
    const Scale scale = scanOf({points}).scale;

    EXPECT_NEAR(scale.spacing, 0.01, 0.002);
    EXPECT_NEAR(scale.extent, 1.6, 0.2);
    EXPECT_FALSE(scale.in_lines);
  }
}

TEST(Rings, AreFoundOnlyAboutTheirOwnEyeAndAxis)
{
  std::mt19937 random(1);
  Shape room;
  place(room, box({8, 9, 7}), Eigen::Affine3d(Eigen::Translation3d(-4, -4, -3)));
  Points points = sweep(room, 16, 0.001, random).cloud.points;
  const Eigen::Vector3f eye(1, 2, 3);
  for (Eigen::Vector3f& point : points)
    point += eye;
  EXPECT_TRUE(lieInRings(points, eye, Eigen::Vector3d::UnitZ()));
  EXPECT_FALSE(lieInRings(points, eye, Eigen::Vector3d::UnitX()));
  EXPECT_FALSE(lieInRings(points, Eigen::Vector3f::Zero(), Eigen::Vector3d::UnitZ()));
}

} // namespace
} // namespace vsa_pcl::test
