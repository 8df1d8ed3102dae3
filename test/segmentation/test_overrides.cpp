// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <tools/apps/synthetic/buildings.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/geometry/upright.h>

#include <gmock/gmock.h>

// The settings with which a user overrules what is chosen from the cloud.

namespace vsa_pcl::test {
namespace {

class Overrides : public ::testing::TestWithParam<int> {
protected:
  Regions
  segmentView(const ScanView& view, const Settings& settings = {})
  {
    return segment(scanOf(view), settings, context);
  }

  /// Three faces of a room, from 2 to 5 m away.
  Sampling
  roomFrame()
  {
    return depthFrame({{rectangle({-9, -9, 5}, {18, 0, 0}, {0, 18, 0})},
                       {rectangle({-9, 0.8, 0}, {18, 0, 0}, {0, 0, 9})},
                       {rectangle({1.5, -9, 0}, {0, 18, 0}, {0, 0, 9})}},
                      160,
                      DepthNoise::white,
                      0.0012,
                      random);
  }

  Sampling
  roomSweep()
  {
    Shape room;
    place(room, box({12, 9, 3}), Eigen::Affine3d(Eigen::Translation3d(-5, -4, -1)));
    return sweep(room, 16, 0.01, random);
  }

  Sampling
  houseOnAMap()
  {
    Sampling model = flyOver(gabledHouse(12, 8, 5, 8), 0.3, random);
    model.transform(Eigen::Affine3d(Eigen::Translation3d(4000, 7000, 300)));
    return model;
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
  Context context;
};

INSTANTIATE_TEST_SUITE_P(Seeds, Overrides, ::testing::Range(0, 3));

TEST_P(Overrides, TheRecognisedSensorGivesTheSameResultWhenItIsNamed)
{
  const std::vector<std::pair<Sensor, Sampling>> cases{
      {Sensor::none, scan(box({1, 1, 1}), 6000, 0.001, random)},
      {Sensor::camera, roomFrame()},
      {Sensor::spinning, roomSweep()},
      {Sensor::airborne, houseOnAMap()}};
  for (const auto& [sensor, model] : cases) {
    SCOPED_TRACE(nameOf(sensor));
    ScanView view{model.cloud.points};
    EXPECT_EQ(scanOf(view).sensor, sensor);
    const Regions recognised = segmentView(view);
    view.sensor = sensor;
    EXPECT_EQ(scanOf(view).warning, "");
    const Regions named = segmentView(view);
    ASSERT_EQ(named.labels, recognised.labels);
    for (std::size_t label = 0; label < named.list.size(); ++label)
      EXPECT_EQ(named.list[label].plane.normal, recognised.list[label].plane.normal);
  }
}

TEST_P(Overrides, NoOtherSensorIsLookedFor)
{
  const Sampling frame = roomFrame();
  for (const Sensor sensor : {Sensor::none, Sensor::spinning, Sensor::airborne})
    for (const Grid grid : {Grid{160, 120}, Grid{}}) {
      ScanView view{frame.cloud.points, {}, grid};
      view.sensor = sensor;
      const Scan prepared = scanOf(view);
      EXPECT_EQ(prepared.sensor, sensor);
      EXPECT_FALSE(prepared.image);
      EXPECT_EQ(prepared.viewpoint.is_sky, sensor == Sensor::airborne);
    }
  const Sampling rings = roomSweep();
  ScanView view{rings.cloud.points};
  view.sensor = Sensor::none;
  EXPECT_FALSE(scanOf(view).viewpoint.sees_rings);
}

TEST_P(Overrides, ACameraThatIsNotFoundIsTold)
{
  const Sampling cube = scan(box({1, 1, 1}), 6000, 0.001, random);
  ScanView view{cube.cloud.points};
  view.sensor = Sensor::camera;
  EXPECT_THAT(scanOf(view).warning, ::testing::HasSubstr("not a camera's pixels"));
  EXPECT_EQ(scanOf(view).sensor, Sensor::none);
  EXPECT_TRUE(findsTheFaces(cube, segmentView(view).labels));
}

TEST_P(Overrides, AnAirborneScanFacesUpWhereverItsViewpointIs)
{
  // The viewpoint, at zero, lies under the roof.
  Sampling roof = scan(hipRoof(10, 6, 2), 4000, 0.01, random);
  const Eigen::Affine3d rotation = randomRotation(random);
  roof.transform(rotation * Eigen::Translation3d(-5, -3, 3));
  ScanView view{roof.cloud.points};
  view.up = rotation.linear().col(2);
  for (const Sensor sensor : {Sensor::automatic, Sensor::airborne}) {
    view.sensor = sensor;
    const Regions regions = segmentView(view);
    ASSERT_EQ(regions.list.size(), 4U);
    for (const Region& region : regions.list)
      EXPECT_EQ(region.plane.normal.dot(*view.up) > 0, sensor == Sensor::airborne);
  }
}

TEST_P(Overrides, TheSkyLiesAlongTheUpDirection)
{
  Sampling model = houseOnAMap();
  const Eigen::Affine3d rotation = randomRotation(random);
  model.transform(rotation);
  ScanView view{model.cloud.points};
  view.up = 0.2 * rotation.linear().col(2);
  EXPECT_EQ(scanOf(view).sensor, Sensor::airborne);
  const Eigen::Vector3d inside = rotation * Eigen::Vector3d(4000, 7000, 303);
  const Regions regions = segmentView(view);
  EXPECT_GE(regions.list.size(), 2U);
  for (const Region& region : regions.list)
    EXPECT_LT(region.plane.signedDistance(inside), 0);
}

TEST_P(Overrides, ALidarSpinsAboutZOrElseAboutTheUpDirection)
{
  Sampling model = roomSweep();
  const Eigen::Affine3d rotation = randomRotation(random);
  const auto area_with = [&](const Eigen::Vector3d& up, const Eigen::Vector3d& axis) {
    ScanView view{model.cloud.points};
    view.up = up;
    const Scan prepared = scanOf(view);
    EXPECT_EQ(prepared.sensor, Sensor::spinning);
    EXPECT_TRUE(prepared.viewpoint.axis.isApprox(axis));
    return mesh(
               prepared, segment(prepared, {}, context), {MeshMethod::surface}, context)
        .measures.area;
  };
  const Eigen::Vector3d tilted = rotation.linear().col(2);
  const double area = area_with(tilted, Eigen::Vector3d::UnitZ());
  model.transform(rotation);
  EXPECT_NEAR(area_with(tilted, tilted) / area, 1, 0.1); // An outline may cut a corner
}

TEST_P(Overrides, AnyDirectionIsTurnedUprightByARotation)
{
  const Eigen::Vector3d z = Eigen::Vector3d::UnitZ();
  EXPECT_EQ(turnUpright(z), Eigen::Matrix3d::Identity());
  EXPECT_EQ(turnUpright({0, 1, 0}) * -z, Eigen::Vector3d::UnitY());
  for (const Eigen::Vector3d& up : {Eigen::Vector3d(randomRotation(random) * z),
                                    Eigen::Vector3d(-z),
                                    Eigen::Vector3d(0, 1e-9, -1)}) {
    const Eigen::Matrix3d rotation = turnUpright(up);
    EXPECT_TRUE((rotation * up).isApprox(z));
    EXPECT_TRUE(rotation.isUnitary());
    EXPECT_NEAR(rotation.determinant(), 1, 1e-12);
  }
}

TEST_P(Overrides, ABoundAboveTheChosenTolerancesChangesNothing)
{
  for (const Sampling& model :
       {scan(box({1, 1, 1}), 6000, 0.002, random), roomFrame(), roomSweep()}) {
    const Regions unbounded = segmentWith(model.cloud);
    Settings settings;
    // A few points at a crease have a wider one than their region.
    settings.max_tolerance = 4 * unbounded.limit;
    const Regions bounded = segmentWith(model.cloud, settings);
    EXPECT_EQ(bounded.labels, unbounded.labels);
    EXPECT_NEAR(bounded.limit / unbounded.limit, 1, 1e-4);
  }
}

TEST_P(Overrides, ABoundSeparatesFacesThatTheChosenToleranceJoins)
{
  // Two sides of a road, which meet at half a degree.
  const Sampling road = scan({{rectangle({0, 0, 0}, {10, 0, 0}, {0, 3, -0.015})},
                              {rectangle({0, 0, 0}, {0, -3, -0.015}, {10, 0, 0})}},
                             12000,
                             0.002,
                             random);
  ASSERT_EQ(segmentWith(road.cloud).list.size(), 1U);
  Settings settings;
  settings.max_tolerance = 0.008;
  const Regions bounded = segmentWith(road.cloud, settings);
  EXPECT_TRUE(findsTheFaces(road, bounded.labels, 0.85));
  EXPECT_TRUE(isConsistent(road.cloud.points, bounded));
  EXPECT_LE(bounded.limit, settings.max_tolerance);
}

TEST_P(Overrides, ABoundLeavesTheFarPixelsBeyondItUnassigned)
{
  const Sampling frame = roomFrame();
  Settings settings;
  settings.max_tolerance = 0.06; // Twice the noise of the far wall
  const Regions bounded = segmentWith(frame.cloud, settings);
  EXPECT_TRUE(findsTheFaces(frame, bounded.labels, 0.85));
  EXPECT_TRUE(isConsistent(frame.cloud.points, bounded));
  EXPECT_EQ(bounded.limit, settings.max_tolerance);
  EXPECT_GT(unassignedShare(bounded.labels),
            unassignedShare(segmentWith(frame.cloud).labels) + 0.01);
}

TEST(BadOverrides, AreRefusedWithTheirCause)
{
  const Points points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  using Change = std::function<void(ScanView&, Settings&)>;
  const std::vector<std::pair<std::string, Change>> cases{
      {"up direction is zero", [](ScanView& v, Settings&) { v.up.emplace(0, 0, 0); }},
      {"not finite", [](ScanView& v, Settings&) { v.up.emplace(std::nan(""), 0, 1); }},
      {"own unit for z",
       [](ScanView& v, Settings&) {
         v.up = {0, 1, 0};
         v.z_scale = 0.3048;
       }},
      {"largest distance threshold is negative",
       [](ScanView&, Settings& s) { s.max_tolerance = -1; }},
      {"bounds those that are chosen",
       [](ScanView&, Settings& s) { s.max_tolerance = s.tolerance = 1; }},
      {"bounds those that are chosen",
       [](ScanView&, Settings& s) { s.max_tolerance = s.regions = 1; }}};
  for (const auto& test : cases) {
    const auto run = [&] {
      ScanView view{points};
      Settings settings;
      test.second(view, settings);
      Context context;
      segment(prepare(view, context), settings, context);
    };
    EXPECT_THAT(run,
                ::testing::ThrowsMessage<std::invalid_argument>(
                    ::testing::HasSubstr(test.first)));
  }
}

} // namespace
} // namespace vsa_pcl::test
