// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <test/seeded_test.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/vsa.h>

// Lidar scans, and noise that differs from face to face.

namespace vsa_pcl::test {
namespace {

using Eigen::AngleAxisd;
using Eigen::Translation3d;
using Eigen::Vector3d;

class Sensors : public SeededTest {};

INSTANTIATE_TEST_SUITE_P(Seeds, Sensors, ::testing::Range(0, 3));

TEST_P(Sensors, AMuchNoisierFaceGetsItsOwnTolerance)
{
  Sampling model = scan(box({1, 1, 1}), 60000, 0.001, random);
  model.append(
      scan({{rectangle({3, 0, 0}, {1.2, 0, 0}, {0, 1.2, 0})}}, 20000, 0.02, random));
  const Regions result = segmentWith({model.cloud.points, {}});
  ASSERT_TRUE(findsTheFaces(model, result.labels, 0.9));
  EXPECT_NEAR(result.list[0].noise, 0.02, 0.003);
  EXPECT_LT(result.list.back().tolerance, 0.03);
}

TEST_P(Sensors, ABoardCutOutOfASweepIsOnePlane)
{
  Shape scene;
  const AngleAxisd rotation(between(-0.5, 0.5), Vector3d::UnitZ());
  place(scene,
        {{rectangle({0, -0.5, -0.4}, {0, 1, 0}, {0, 0, 0.8})}},
        Eigen::Affine3d(Translation3d(between(2.5, 4), 0, 0) * rotation));
  const Sampling board = sweep(scene, 16, 0.01, random);
  const Regions result = segmentWith(board.cloud);
  ASSERT_TRUE(findsTheFaces(board, result.labels, 0.98));
  EXPECT_GT(std::abs(result.list[0].plane.normal.dot(rotation * Vector3d::UnitX())),
            0.999);
  EXPECT_NEAR(result.list[0].noise, 0.01, 0.0025);
}

TEST_P(Sensors, AStripGivesItsRoofsAndTheGround)
{
  Shape scene{{rectangle({-30, -30, 0}, {60, 0, 0}, {0, 60, 0})}};
  for (const double x : {-16, 4})
    place(scene,
          hipRoof(between(10, 13), between(7, 9), between(2.5, 4)),
          Translation3d(x, between(-8, 0), 5) *
              AngleAxisd(between(0, 0.4), Vector3d::UnitZ()));
  const Sampling model = strip(scene, 500, 44, 15000, 0.03, random);
  const Regions result = segmentWith(model.cloud);
  ASSERT_TRUE(findsTheFaces(model, result.labels, 0.8));
  EXPECT_NEAR(result.list[0].noise, 0.03, 0.003);
}

TEST_P(Sensors, GivenNoiseSetsEachRegionsTolerance)
{
  Sampling model = scan(stairs(1, 1, 1, 1), 10000, 0.001, random);
  const Sampling rough =
      scan({{rectangle({3, 0, 0}, {2, 0, 0}, {0, 2, 0})}}, 4000, 0.03, random);
  Settings settings;
  settings.noise.assign(10000, 0.001F);
  settings.noise.resize(14000, 0.03F);
  model.append(rough);
  const Regions result = segmentWith(model.cloud, settings);
  ASSERT_TRUE(findsTheFaces(model, result.labels, 0.9));
  for (const Region& region : result.list) {
    const bool is_rough = region.centroid.x() > 2;
    EXPECT_NEAR(region.noise, is_rough ? 0.03 : 0.001, 1e-6);
    if (is_rough)
      EXPECT_NEAR(region.tolerance, 4.5 * 0.03, 0.01);
    else
      EXPECT_LT(region.tolerance, 0.035); // The minimum for a cloud of this size
  }
}

} // namespace
} // namespace vsa_pcl::test
