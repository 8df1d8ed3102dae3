// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <tools/apps/synthetic/lathe.h>
#include <tools/apps/synthetic/objects.h>
#include <vsa_pcl/meshing/warnings.h>

#include <gmock/gmock.h>

// The objects that stand on supporting planes, and their sizes.

namespace vsa_pcl::test {
namespace {

using ::testing::HasSubstr;

class StandingObjects : public ::testing::TestWithParam<int> {
protected:
  /// It also checks what holds for every result.
  const std::vector<Object>&
  find(const Points& points, const std::optional<Eigen::Vector3d>& up = {})
  {
    Context context;
    ScanView view{points};
    view.up = up;
    const Scan scanned = prepare(view, context);
    result =
        mesh(scanned, segment(scanned, {}, context), {MeshMethod::objects}, context);
    const Objects& found = result.objects;
    for (std::size_t n = 0; n < found.list.size(); ++n) {
      const Object& object = found.list[n];
      const auto first = result.mesh.polygons.begin() + object.first_polygon;
      Mesh solid{result.mesh.vertices,
                 {first, first + object.polygon_count},
                 Labels(object.polygon_count)};
      removeUnusedVertices(solid);
      EXPECT_TRUE(satisfies(solid, Guarantee::solid));
      EXPECT_NEAR(volumeOf(solid), object.volume, 1e-6 * object.volume);
      EXPECT_EQ(std::count(found.labels.begin(), found.labels.end(), n), object.size);
      expectBoxAround(object.box, solid.vertices);
      double lowest = 1;
      for (const Eigen::Vector3d& vertex : solid.vertices)
        lowest = std::min(lowest,
                          found.supports[object.support].plane.signedDistance(vertex));
      EXPECT_NEAR(lowest, 0, 1e-9);
    }
    return found.list;
  }

  static void
  expectBoxAround(const OrientedBox& own, const Vertices& vertices)
  {
    Eigen::AlignedBox3d bounds;
    for (const Eigen::Vector3d& vertex : vertices)
      bounds.extend(own.axes.transpose() * (vertex - own.centre));
    EXPECT_LT((bounds.max() - own.size / 2).norm(), 1e-9);
    EXPECT_LT((bounds.min() + own.size / 2).norm(), 1e-9);
    EXPECT_NEAR(own.axes.determinant(), 1, 1e-9);
  }

  static void
  expectCarton(const Object& object, const Eigen::Vector3d& sizes)
  {
    EXPECT_EQ(object.shape, ObjectShape::box);
    EXPECT_LT((object.box.size - sizes).cwiseAbs().maxCoeff(), 0.006)
        << object.box.size.transpose();
    EXPECT_EQ(object.doubt, "");
  }

  Sampling
  view(const std::vector<Shape>& shapes, DepthNoise kind = DepthNoise::smooth)
  {
    return viewShapes(shapes, camera, kind, random);
  }

  /// Ground of 20 by 20 with this height over it. Also returns the volume between them.
  std::pair<Points, double>
  scanHeap(const std::function<double(double, double)>& height)
  {
    std::uniform_real_distribution<double> across(-10, 10);
    std::normal_distribution<double> noise(0, 0.02);
    Points points;
    for (int n = 0; n < 30000; ++n) {
      const double x = across(random);
      const double y = across(random);
      points.emplace_back(
          Eigen::Vector3d(x, y, std::max(height(x, y), 0.0) + noise(random) - 30)
              .cast<float>());
    }
    double volume = 0;
    for (int x = -100; x < 100; ++x)
      for (int y = -100; y < 100; ++y)
        volume += std::max(height(x / 10.0, y / 10.0), 0.0) / 100;
    return {points, volume};
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
  double turn = std::uniform_real_distribution<double>(25, 65)(random);
  Eigen::Affine3d camera = lookFrom({0, -0.9, 0.8}, {0, 0, 0});
  const Eigen::Vector3d large{0.3, 0.2, 0.15};
  const Eigen::Vector3d small{0.16, 0.1, 0.08};
  Meshing result;
};

INSTANTIATE_TEST_SUITE_P(Seeds, StandingObjects, ::testing::Range(0, 2));

TEST_P(StandingObjects, CartonsAreCompletedFromOneViewBeforeAndAfterAVoxelFilter)
{
  const Sampling frame =
      view({squareFloor(3),
            carton(large, {-0.2, 0, 0}, turn),
            carton(small, {0.25, 0, 0}, -turn)},
           GetParam() == 0 ? DepthNoise::white : DepthNoise::terraced);
  for (const Sampling& seen : {frame, filterByVoxels(frame, 0.005)}) {
    ASSERT_EQ(find(seen.cloud.points).size(), 2U);
    const Objects& found = result.objects;
    expectCarton(found.list[0], large);
    expectCarton(found.list[1], small);
    EXPECT_EQ(found.list[0].inferred, "the base and 2 sides of a box");
    EXPECT_NEAR(found.list[0].unsupported, 0.075 / 0.21, 0.12);
    EXPECT_GT(found.up.dot(camera.linear().col(2)), 0.9999);
    EXPECT_THAT(listWarnings(result, {}), ::testing::IsEmpty());
    double wrong = 0;
    for (std::size_t row = 0; row < seen.faces.size(); ++row)
      wrong += (found.labels[row] != unassigned) != (seen.faces[row] > 0);
    EXPECT_LT(wrong, 0.05 * (found.list[0].size + found.list[1].size));
  }
}

TEST_P(StandingObjects, NoneIsLostWhenTheOriginLiesOnTheFloor)
{
  const Eigen::Vector3d tall(0.22, 0.16, 0.25);
  Sampling seen = view({squareFloor(3),
                        carton(large, {-0.3, 0, 0}, 25),
                        carton(tall, {0.15, 0.15, 0}, -35),
                        carton(small, {0.15, -0.22, 0}, 10)},
                       DepthNoise::white);
  seen.transform(camera.inverse());
  ASSERT_EQ(find(seen.cloud.points).size(), 3U);
  EXPECT_NEAR(
      result.measures.volume / (large.prod() + tall.prod() + small.prod()), 1, 0.04);
}

TEST_P(StandingObjects, TheVoxelsOfAFloorAreNoPixels)
{
  for (const double aside : {0.3, 0.5})
    for (const double voxel : {0.006, 0.007, 0.008}) {
      const Eigen::Vector3d eye(0, -aside, 1.2);
      camera = lookFrom(eye, {0, 0, 0});
      Sampling seen =
          view({squareFloor(5), carton(large, {0, 0, 0}, turn)}, DepthNoise::white);
      seen.transform(camera.inverse());
      const Points points = filterByVoxels(seen, voxel).cloud.points;
      ScanView filtered{points};
      filtered.viewpoint = eye;
      EXPECT_EQ(scanOf(filtered).sensor, Sensor::none) << aside << ' ' << voxel;
    }
}

TEST_P(StandingObjects, ATableIsOneSupportAboveTheFloorAndWallsAreNoObjects)
{
  Shape floor;
  place(floor, squareFloor(4), Eigen::Affine3d(Eigen::Translation3d(0, 0, -0.7)));
  const Shape wall{{rectangle({-2, 2, -0.7}, {4, 0, 0}, {0, 0, 2})}};
  // The tall carton cuts the table's far part in two.
  const Eigen::Vector3d tall(0.3, 0.2, 0.35);
  const Points points = view({floor,
                              wall,
                              carton({1, 0.7, 0.04}, {0, 0, -0.04}, 0),
                              carton(tall, {0, 0, 0}, turn)})
                            .cloud.points;
  ASSERT_EQ(find(points, camera.linear() * Eigen::Vector3d(0.05, 0, 1)).size(), 1U);
  expectCarton(result.objects.list[0], tall);
  ASSERT_EQ(result.objects.supports.size(), 2U);
  const std::size_t position = result.objects.list[0].support;
  const Support& table = result.objects.supports[position];
  EXPECT_FALSE(table.is_floor);
  EXPECT_TRUE(result.objects.supports[1 - position].is_floor);
  EXPECT_NEAR(
      areaVector(table.hull, allIndices(table.hull.size())).dot(table.plane.normal),
      0.7,
      0.04);
}

TEST_P(StandingObjects, CartonsThatTouchOrAreStackedStayApart)
{
  const Eigen::Vector3d base(0.4, 0.3, 0.12);
  const Eigen::Vector3d beside(0.25, 0.2, 0.2);
  camera = camera * Eigen::AngleAxisd(0.4, Eigen::Vector3d::UnitZ());
  const std::vector<Object>& objects =
      find(view({squareFloor(3),
                 carton(base, {-0.15, 0, 0}, 0),
                 carton(beside, {0.175, 0.12, 0}, 0),
                 carton(small, {-0.17, 0, 0.12}, turn)})
               .cloud.points);
  ASSERT_EQ(objects.size(), 3U);
  expectCarton(objects[0], base);
  expectCarton(objects[1], beside);
  expectCarton(objects[2], small);
  EXPECT_EQ(objects[0].support, objects[1].support);
  EXPECT_FALSE(result.objects.supports[objects[2].support].is_floor);
}

TEST_P(StandingObjects, ACartonSeenFromAboveReachesDownToItsSupport)
{
  camera = lookFrom({0, -0.01, 1.2}, {0, 0, 0});
  ASSERT_EQ(
      find(view({squareFloor(3), carton(large, {0, 0, 0}, turn)}).cloud.points).size(),
      1U);
  expectCarton(result.objects.list[0], large);
  EXPECT_EQ(result.objects.list[0].inferred, "the base and 4 sides of a box");
}

TEST_P(StandingObjects, ACartonThatLeansGetsALeaningBox)
{
  Shape leaning;
  place(leaning,
        carton(large, {0.15, 0, 0}, 0),
        Eigen::Affine3d(Eigen::AngleAxisd(0.6, Eigen::Vector3d::UnitZ()) *
                        Eigen::AngleAxisd(-0.3, Eigen::Vector3d::UnitY())));
  ASSERT_EQ(find(view({squareFloor(3), leaning}).cloud.points).size(), 1U);
  expectCarton(result.objects.list[0], large);
  EXPECT_NEAR(result.objects.list[0].box.axes.col(2).dot(result.objects.up),
              std::cos(0.3),
              0.01);
}

TEST_P(StandingObjects, ACartonThatLeavesTheImageIsInDoubt)
{
  find(view({squareFloor(4), carton({0.5, 0.2, 0.15}, {0.65, 0, 0}, 0)}).cloud.points);
  EXPECT_THAT(listWarnings(result, {}),
              ::testing::ElementsAre(HasSubstr(
                  "volume of object 1 can't be trusted, since the support ends")));
}

TEST_P(StandingObjects, WhatMayBeLargerThanItLooksIsInDoubt)
{
  const std::vector<std::pair<std::string, std::vector<Shape>>> cases{
      {"top was not seen", {carton({0.3, 0.2, 1.2}, {0, 0, 0}, turn)}},
      {"hides one end",
       {carton({0.3, 0.1, 0.35}, {0, -0.1, 0}, 0),
        carton({0.2, 0.5, 0.1}, {0, 0.35, 0}, 0)}}};
  for (auto [doubt, shapes] : cases) {
    shapes.push_back(squareFloor(4));
    find(view(shapes).cloud.points);
    EXPECT_THAT(listWarnings(result, {}), ::testing::Contains(HasSubstr(doubt)));
  }
}

TEST_P(StandingObjects, WhatIsNoBoxIsNotCompletedAsOne)
{
  Polygon corners;
  for (const double z : {0.0, 0.15})
    corners.insert(corners.end(), {{-0.15, -0.1, z}, {0.15, -0.1, z}, {-0.15, 0.1, z}});
  const std::vector<std::pair<double, std::vector<Shape>>> cases{
      {0.0045, {convexHull(corners)}},
      {0.016,
       {carton({0.2, 0.2, 0.15}, {-0.1, 0, 0}, 0),
        carton({0.2, 0.2, 0.25}, {0.1, 0, 0}, 0)}}};
  for (auto [volume, shapes] : cases) {
    shapes.push_back(squareFloor(3));
    find(view(shapes).cloud.points);
    EXPECT_NEAR(result.measures.volume / volume, 1, 0.12);
  }
}

TEST_P(StandingObjects, NoBoxCoversASupportThatWasSeen)
{
  Polygon corners;
  for (const double z : {0.0, 0.12})
    for (const double side : {-1, 1})
      corners.insert(corners.end(), {{0.15 * side, 0.06, z}, {0.11 * side, -0.06, z}});
  Sampling scene = scan(convexHull(corners), 10000, 0.0008, random);
  scene.append(scan(squareFloor(0.6), 30000, 0.0008, random));
  scene.transform(Eigen::Affine3d(Eigen::Translation3d(0, 0, -1)));
  ASSERT_EQ(find(scene.cloud.points).size(), 1U);
  EXPECT_EQ(result.objects.list[0].shape, ObjectShape::irregular);
  EXPECT_NEAR(result.objects.list[0].volume / (0.26 * 0.12 * 0.12), 1, 0.05);
}

TEST_P(StandingObjects, OutliersJoinNoObject)
{
  Points points = view({squareFloor(3), carton(large, {0, 0, 0}, turn)}).cloud.points;
  std::uniform_real_distribution<float> share(0.4F, 1);
  for (std::size_t row = 0; row < points.size(); row += 47)
    points[row] *= share(random);
  ASSERT_EQ(find(points).size(), 1U);
  expectCarton(result.objects.list[0], large);
}

TEST_P(StandingObjects, HalfOfACanGivesTheWholeCan)
{
  Sampling scene = scanTurned(
      {{{0.05, 0}, {0.05, 0.15}}, {{0.05, 0.15}, {0, 0.15}}}, 3000, 0.0005, random, 3);
  scene.append(scanTurned({{{0.3, 0}, {0.05, 0}}}, 20000, 0.0005, random));
  scene.transform(Eigen::Affine3d(Eigen::Translation3d(0, -0.5, -0.6)));
  ASSERT_EQ(find(scene.cloud.points).size(), 1U);
  const Object& can = result.objects.list[0];
  EXPECT_EQ(can.shape, ObjectShape::round);
  EXPECT_NEAR(can.volume / (full_turn / 2 * 0.05 * 0.05 * 0.15), 1, 0.03);
  EXPECT_THAT(can.inferred, HasSubstr("degrees of a solid of revolution"));
}

TEST_P(StandingObjects, HeapsHaveTheirVolumes)
{
  using Height = std::function<double(double, double)>;
  const Height cone = [](double x, double y) { return 3 - 0.6 * std::hypot(x, y); };
  const Height lumpy = [](double x, double y) {
    return 3 - 0.55 * std::hypot(x / 1.3, y) +
           0.3 * std::sin(1.3 * x) * std::cos(1.7 * y);
  };
  const Height crescent = [](double x, double y) {
    return 2 - 0.7 * std::hypot(std::hypot(x, y) - 5,
                                5 * std::max(0.0, std::abs(std::atan2(y, x)) - 1.6));
  };
  for (const Height& height : {cone, lumpy, crescent}) {
    const auto [points, volume] = scanHeap(height);
    ASSERT_EQ(find(points).size(), 1U);
    EXPECT_NEAR(result.objects.list[0].volume / volume, 1, 0.02);
    EXPECT_EQ(result.objects.list[0].doubt, "");
  }
  EXPECT_EQ(result.objects.list[0].shape, ObjectShape::irregular);
  EXPECT_LT(result.measures.area, 330); // The bay of the crescent stays open
}

TEST_P(StandingObjects, TheVerticalIsFoundAtAnyPose)
{
  Sampling scene = scan(carton({0.6, 0.4, 0.3}, {0, 0, 0}, 0), 6000, 0.001, random);
  scene.append(scanTurned({{{1, 0}, {0.37, 0}}}, 15000, 0.001, random));
  scene.transform(Eigen::Translation3d(3, -2, 1) * randomRotation(random));
  ASSERT_EQ(find(scene.cloud.points).size(), 1U);
  expectCarton(result.objects.list[0], {0.6, 0.4, 0.3});
  EXPECT_EQ(result.objects.list[0].inferred, "the base of a box");
}

TEST_P(StandingObjects, AnEmptyFloorOrAWrongUpDirectionIsRefused)
{
  const Points points = view({squareFloor(3)}).cloud.points;
  EXPECT_THAT(
      [&] { find(points); },
      ::testing::ThrowsMessage<std::invalid_argument>(HasSubstr("No object stands")));
  EXPECT_THAT(
      [&] { find(points, Eigen::Vector3d::UnitX()); },
      ::testing::ThrowsMessage<std::invalid_argument>(HasSubstr("no plane faces")));
}

} // namespace
} // namespace vsa_pcl::test
