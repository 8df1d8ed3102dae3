// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <test/seeded_test.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/segmentation/choices.h>

// With no settings, on clouds that were filtered or moved, or are wide or uneven.

namespace vsa_pcl::test {
namespace {

using Eigen::AngleAxisd;
using Eigen::Translation3d;
using Eigen::Vector3d;

class AnyCloud : public SeededTest {
protected:
  /// A carton at 1.3 m before a wall at 4 m, whose noise is ten times the carton's.
  Sampling
  frame(DepthNoise kind)
  {
    Shape scene;
    place(scene,
          {{rectangle({-9, -9, 0}, {18, 0, 0}, {0, 18, 0})}},
          Translation3d(0, 0, 4) * AngleAxisd(between(0.15, 0.3), Vector3d::UnitY()));
    place(scene,
          box({0.4, 0.4, 0.4}),
          Translation3d(0, 0, 1.4) * AngleAxisd(between(0.55, 0.7), Vector3d::UnitX()) *
              AngleAxisd(between(0.7, 0.85), Vector3d::UnitY()) *
              Translation3d(-0.2, -0.2, -0.2));
    return depthFrame(scene, 240, kind, 0.0012, random);
  }

  /// Into coordinates that tell nothing of the sensor, in a random unit.
  Sampling
  moved(Sampling model)
  {
    model.transform(Eigen::Scaling(std::pow(10, between(-2, 3))) *
                    Translation3d(5, -3, 2) * randomRotation(random));
    model.cloud.normals.clear();
    return model;
  }

  /// Ground of this half side with a few hip roofs, and 0.7 m between points.
  Sampling
  tile(double half_side)
  {
    Shape scene{{rectangle(
        {-half_side, -half_side, 0}, {2 * half_side, 0, 0}, {0, 2 * half_side, 0})}};
    for (const double x : {-16, 4})
      place(scene,
            hipRoof(13, 10, 3),
            Translation3d(x, between(-8, 0), 5) *
                AngleAxisd(between(0, 0.4), Vector3d::UnitZ()));
    return strip(scene,
                 5000,
                 1.9 * half_side,
                 static_cast<int>(7.5 * half_side * half_side),
                 0.03,
                 random);
  }

  static Regions
  expectFaces(const Sampling& model, double min_iou)
  {
    Regions result = segmentWith({model.cloud.points, {}});
    EXPECT_TRUE(findsTheFaces(model, result.labels, min_iou));
    EXPECT_TRUE(isConsistent(model.cloud.points, result));
    return result;
  }
};

INSTANTIATE_TEST_SUITE_P(Seeds, AnyCloud, ::testing::Range(0, 3));

TEST_P(AnyCloud, AFrameKeepsItsFacesThroughFiltersAndMotions)
{
  for (const DepthNoise kind :
       {DepthNoise::white, DepthNoise::smooth, DepthNoise::terraced}) {
    SCOPED_TRACE(static_cast<int>(kind));
    const Sampling whole = frame(kind);
    expectFaces(moved(whole), 0.9);
    expectFaces(moved(filterByVoxels(whole, 0.015)), 0.85);
    expectFaces(moved(keepShare(whole, 0.3, random)), 0.85);
  }
}

TEST_P(AnyCloud, ARoofDoesNotDependOnTheLandAroundIt)
{
  for (const double half_side : {30, 150}) {
    const Regions result = expectFaces(tile(half_side), 0.75);
    for (const Region& region : result.list)
      EXPECT_LT(region.tolerance, 0.3);
  }
}

TEST_P(AnyCloud, LandFarAwayChangesNoLabel)
{
  Sampling near = tile(30);
  const Regions alone = segmentWith(near.cloud);
  Sampling far =
      scan({{rectangle({900, 0, 0}, {600, 0, 0}, {0, 400, 30})}}, 50000, 0.4, random);
  far.cloud.normals.clear();
  Sampling both = near;
  both.append(far);
  Labels labels = segmentWith(both.cloud).labels;
  labels.resize(near.faces.size());
  near.faces = alone.labels;
  EXPECT_TRUE(findsTheFaces(near, labels, 0.98));
}

TEST_P(AnyCloud, ReliefIsNotTakenForNoise)
{
  // From afar, ten ridges of 4 m by 0.8 m look like one rough plane.
  Shape ridges;
  for (int n = 0; n < 10; ++n) {
    ridges.push_back({rectangle({0, 4.0 * n, 0}, {40, 0, 0}, {0, 2, 0.8})});
    ridges.push_back({rectangle({0, 4.0 * n + 2, 0.8}, {40, 0, 0}, {0, 2, -0.8})});
  }
  expectFaces(moved(scan(ridges, 20000, 0.03, random)), 0.85);
}

TEST_P(AnyCloud, ASmoothObjectIsNotTakenForOneRoughPlane)
{
  Cloud body = sphere(3000);
  for (Eigen::Vector3f& point : body.points)
    point = point.cwiseProduct(Eigen::Vector3f(4, 1.3F, 0.7F));
  const Regions result = segmentWith(moved({body, Labels(3000)}).cloud);
  EXPECT_GT(result.list.size(), 12U);
  EXPECT_LT(unassignedShare(result.labels), 0.1);
}

TEST_P(AnyCloud, AStripThatIsFarNoisierThanItsSpacingIsOneFace)
{
  Sampling model =
      scan({{rectangle({0, 0, 0}, {4, 0, 0}, {0, 0, 0.8})}}, 60000, 0.023, random);
  model.append(
      scan({{rectangle({0, 0.5, 0}, {4, 0, 0}, {0, 3, 0})}}, 80000, 0.004, random));
  expectFaces(moved(model), 0.98);
}

TEST(ExactGrids, AreNotTakenForQuantizedDepth)
{
  Sampling step;
  Sampling corner;
  for (int x = 0; x < 100; ++x)
    for (int y = 0; y < 30; ++y) {
      step.faces.push_back(x / 50);
      step.cloud.points.emplace_back(x, y, step.faces.back());
      corner.faces.insert(corner.faces.end(), {0, 1});
      corner.cloud.points.emplace_back(x, 5 * y, 0);
      corner.cloud.points.emplace_back(x, 150, 5 * y + 2.5F);
    }
  for (const Sampling* model : {&step, &corner})
    EXPECT_TRUE(findsTheFaces(*model, segmentWith(model->cloud).labels, 0.99));
}

TEST_P(AnyCloud, TreadsWithNoRisersAreNoRamp)
{
  Shape treads;
  for (int n = 0; n < 7; ++n)
    treads.push_back({rectangle({0.48 * n, 0, 0.14 * n}, {0.48, 0, 0}, {0, 1.4, 0})});
  expectFaces(moved(scan(treads, 3000, 0.002, random)), 0.95);
}

TEST_P(AnyCloud, ALongRoadKeepsItsKerb)
{
  const Shape road{{rectangle({0, 0, 0}, {600, 0, 0}, {0, 6, 0})},
                   {rectangle({0, 6, 0.15}, {600, 0, 0}, {0, 2, 0})}};
  expectFaces(moved(scan(road, 40000, 0.01, random)), 0.98);
}

TEST_P(AnyCloud, AHallKeepsItsFarWall)
{
  Shape hall;
  place(hall, box({20, 5, 3}), Eigen::Affine3d(Translation3d(-1.2, -2, -1.6)));
  expectFaces(moved(station(hall, 1, 0.003, random)), 0.75);
}

TEST_P(AnyCloud, RingsAreNoPlanesInAnyPose)
{
  Shape room;
  place(room, box({12, 9, 12}), Eigen::Affine3d(Translation3d(-5, -4, -6)));
  for (const int rings : {16, 64})
    expectFaces(moved(sweep(room, rings, 0.015, random)), 0.95);
  // A single one shows no surface.
  Sampling ring = sweep(room, 16, 0.015, random);
  ring.cloud.points.resize(ring.cloud.points.size() / 16);
  EXPECT_TRUE(segmentWith(ring.cloud).list.empty());
}

TEST_P(AnyCloud, TheOuterRingsBelongToTheGround)
{
  const Sampling ground = sweep(
      {{rectangle({-60, -60, -0.425}, {120, 0, 0}, {0, 120, 0})}}, 16, 0.005, random);
  EXPECT_LT(unassignedShare(expectFaces(ground, 0.99).labels), 0.01);
}

TEST_P(AnyCloud, AWallIsOneBehindAPostButNotAcrossADoorway)
{
  const auto countWalls = [&](const Polygon& other) {
    const Shape scene{{rectangle({8, -5, -3}, {0, 4.6, 0}, {0, 0, 6})},
                      {rectangle({8, 0.4, -3}, {0, 4.6, 0}, {0, 0, 6})},
                      {other}};
    const Regions result = segmentWith(sweep(scene, 32, 0.01, random).cloud);
    return std::count_if(
        result.list.begin(), result.list.end(), [](const Region& region) {
          return std::abs(region.centroid.x() - 8) < 0.1;
        });
  };
  EXPECT_EQ(countWalls(rectangle({5, -0.3, -3}, {0, 0.6, 0}, {0, 0, 6})), 1);
  EXPECT_EQ(countWalls(rectangle({11, -2, -4}, {0, 4, 0}, {0, 0, 8})), 2);
}

TEST_P(AnyCloud, ItsChoicesCanBeUsedAgain)
{
  const Shape shape = stairs(3, 1, 0.6, 2);
  const Scan first = scanOf({scan(shape, 12000, 0.003, random).cloud.points});
  Context context;
  const Choices choices = choicesOf(first, segment(first, {}, context));
  EXPECT_NEAR(choices.tolerance, 4.5 * 0.003, 0.005);
  EXPECT_EQ(choices.toText().rfind("-sensor none -tolerance 0.01", 0), 0U);
  Settings settings;
  settings.tolerance = choices.tolerance;
  settings.min_size = choices.min_size;
  const Sampling second = scan(shape, 12000, 0.003, random);
  EXPECT_TRUE(findsTheFaces(second, segmentWith(second.cloud, settings).labels, 0.9));
}

} // namespace
} // namespace vsa_pcl::test
