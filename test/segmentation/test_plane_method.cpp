// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <test/seeded_test.h>
#include <tools/apps/synthetic/sensors.h>

namespace vsa_pcl::test {
namespace {

/// Regions are connected in the k-nearest-neighbour graph with about this k.
constexpr unsigned reach = 30;

class PlaneMethod : public SeededTest {
protected:
  /// Applies a random pose, point order and scale, from millimetres to kilometres.
  Sampling
  posed(Sampling model)
  {
    const double size =
        std::pow(10, std::uniform_real_distribution<double>(-3, 3)(random));
    model.transform(Eigen::Scaling(size) * Eigen::Translation3d(30, -20, 10) *
                    randomRotation(random));
    model.shuffle(random);
    return model;
  }

  Sampling
  withoutNormals(const Shape& shape, std::size_t count, double noise)
  {
    Sampling model = posed(scan(shape, count, noise, random));
    model.cloud.normals.clear();
    return model;
  }

  static Regions
  expectFaces(const Sampling& model,
              const Settings& settings = {},
              double min_iou = 0.75)
  {
    Regions result = segmentWith(model.cloud, settings);
    EXPECT_TRUE(findsTheFaces(model, result.labels, min_iou));
    EXPECT_TRUE(isConsistent(model.cloud.points, result));
    return result;
  }
};

INSTANTIATE_TEST_SUITE_P(Seeds, PlaneMethod, ::testing::Range(0, 4));

TEST_P(PlaneMethod, FindsThePolyhedronsFacesWithNoSettings)
{
  const Shape shape = randomFrustum(3 + GetParam() % 5, random);
  for (const Sampling& model : {posed(scan(shape, 8000, 0, random)),
                                withoutNormals(shape, 8000, 0),
                                withoutNormals(shape, 8000, 0.004)}) {
    const Regions result = expectFaces(model);
    EXPECT_TRUE(areConnected(model.cloud.points, result.labels, reach));
    EXPECT_LT(unassignedShare(result.labels), 0.01);
  }
}

TEST_P(PlaneMethod, FindsARoofInAFewHundredPoints)
{
  expectFaces(withoutNormals(
      hipRoof(between(12, 16), between(8, 10), between(2.5, 4)), 400, 0.04));
}

TEST_P(PlaneMethod, FindsASmallRoofBesideALargeOne)
{
  Shape house = hipRoof(14, 9, 3);
  house.push_back(
      {rectangle({5, -2.5, -1}, {3.5, 0, 0}, {0, 2.5, 0.4})}); // About 30 points
  expectFaces(withoutNormals(house, 600, 0.03));
}

TEST_P(PlaneMethod, KeepsAShallowStepAndAThinWallApart)
{
  expectFaces(withoutNormals(stairs(2, 1, 0.05, 1), 30000, 0.002));
  expectFaces(withoutNormals(box({1, 1, 0.035}), 30000, 0.0015));
}

TEST_P(PlaneMethod, KeepsTheSidesOfAWallThinnerThanTheToleranceApart)
{
  const Shape sides{{rectangle({0, 0, 0}, {0, 1, 0}, {1, 0, 0})},
                    {rectangle({0, 0, 0.016}, {1, 0, 0}, {0, 1, 0})}};
  Settings settings;
  settings.tolerance = 0.02;
  expectFaces(scan(sides, 10000, 0.001, random), settings, 0.95);
}

TEST_P(PlaneMethod, DistinguishesAThinWallFromNoiseWithoutNormals)
{
  const Shape sides{{rectangle({0, 0, 0}, {0, 1, 0}, {1, 0, 0})},
                    {rectangle({0, 0, 0.02}, {1, 0, 0}, {0, 1, 0})}};
  expectFaces(withoutNormals(sides, 20000, 0.001), {}, 0.95);
}

TEST_P(PlaneMethod, DoesNotMistakeQuantizationForAThinWall)
{
  Sampling wall =
      scan({{rectangle({0, 0, 0}, {1, 0, 0}, {0, 1, 0})}}, 20000, 0.001, random);
  for (Eigen::Vector3f& point : wall.cloud.points)
    point.z() = point.z() > 0 ? 0.01F : 0;
  expectFaces({{wall.cloud.points, {}}, wall.faces}, {}, 0.95);
}

TEST_P(PlaneMethod, KeepsCoplanarObjectsApart)
{
  const Shape tables{{rectangle({0, 0, 0}, {1, 0, 0}, {0, 1, 0})},
                     {rectangle({1.15, 0, 0}, {1, 0, 0}, {0, 1, 0})}};
  expectFaces(withoutNormals(tables, 6000, 0.002), {}, 0.99);
}

TEST_P(PlaneMethod, NeverCutsANoisyFaceIntoLayers)
{
  const Sampling wall =
      scan({{rectangle({0, 0, 0}, {1, 0, 0}, {0, 1, 0})}}, 20000, 0.003, random);
  Settings settings;
  for (const double tolerance : {0.0, 0.006, 0.009, 0.03}) {
    settings.tolerance = tolerance;
    expectFaces({{wall.cloud.points, {}}, wall.faces}, settings, 0.9);
  }
}

TEST_P(PlaneMethod, RepairsNormals)
{
  Sampling model = posed(scan(stairs(3, 1, 0.6, 2), 12000, 0.003, random));
  const std::array<float, 5> factors{
      0, std::numeric_limits<float>::quiet_NaN(), 6, -1, 1e-30F};
  for (Eigen::Vector3f& normal : model.cloud.normals)
    normal *= factors.at(random() % factors.size());
  expectFaces(model);
}

TEST_P(PlaneMethod, IgnoresDuplicatesAndThePointOrder)
{
  const Sampling model = withoutNormals(dodecahedron(), 5000, 0.005);
  Sampling repeated = model;
  repeated.faces = expectFaces(model).labels;
  for (std::size_t i = 0; i < 20000; ++i) {
    const std::size_t row = i < 5000 ? 0 : random() % 5000;
    repeated.cloud.points.push_back(model.cloud.points[row]);
    repeated.faces.push_back(repeated.faces[row]);
  }
  repeated.shuffle(random);
  expectFaces(repeated, {}, 1);
}

TEST_P(PlaneMethod, LeavesOutliersAndABushUnassigned)
{
  Sampling model = scan(box({3, 3, 2}), 20000, 0.004, random);
  Sampling bush{randomCloud(3000, random), Labels(3000, unassigned)};
  bush.transform(Eigen::Affine3d(Eigen::Translation3d(1, 1, 2.1)));
  Sampling outliers{randomCloud(400, random), Labels(400, unassigned)};
  outliers.transform(Eigen::Translation3d(-1, -1, -1) * Eigen::Scaling(5.0));
  model.append(bush);
  model.append(outliers);
  model.cloud.normals.clear();
  const Labels labels = expectFaces(model).labels;
  EXPECT_GT(unassignedShare({labels.begin() + 20000, labels.end()}), 0.98);
  EXPECT_GT(unassignedShare(segmentWith(randomCloud(10000, random)).labels), 0.95);
}

TEST_P(PlaneMethod, CopesWithUnevenDensity)
{
  const Sampling even = scan(box({4, 1, 1}), 60000, 0.002, random);
  Indices kept;
  for (Index i = 0; i < even.faces.size(); ++i)
    if (between(0, 1) < std::pow(20, -even.cloud.points[i].x() / 4))
      kept.push_back(i);
  expectFaces(posed({{gather(even.cloud.points, kept), {}}, gather(even.faces, kept)}));
}

Shape
roomAroundOrigin(const Eigen::Vector3d& sizes,
                 const Eigen::Vector3d& sensor,
                 const Eigen::Affine3d& rotation)
{
  Shape room = box(sizes);
  for (Panel& face : room)
    for (Eigen::Vector3d& vertex : face[0])
      vertex = rotation * (vertex - sensor);
  return room;
}

TEST_P(PlaneMethod, JoinsTheRingsOfASpinningLidar)
{
  const Shape hall = roomAroundOrigin(
      {between(14, 18), 14, 6}, {7.5, 6.5, 1}, Eigen::Affine3d::Identity());
  const Sampling rings = sweep(hall, 16, 0.015, random);
  Labels labels = segmentWith(rings.cloud).labels;
  // A short arc of floor in a far corner is adjacent only to walls, so it is a region
  // of its own.
  std::replace_if(
      labels.begin(), labels.end(), [](Label label) { return label >= 5; }, unassigned);
  EXPECT_LT(unassignedShare(labels), 0.01);
  EXPECT_TRUE(findsTheFaces(rings, labels, 0.97));
}

TEST_P(PlaneMethod, ToleratesDepthQuantization)
{
  std::vector<Eigen::Vector3d> rays;
  for (int v = -120; v < 120; ++v)
    for (int u = -160; u < 160; ++u)
      rays.emplace_back(u / 262.0, v / 262.0, 1);
  const Eigen::Affine3d rotation(
      Eigen::AngleAxisd(between(0.1, 0.25), Eigen::Vector3d::UnitY()));
  Sampling frame = castRays(
      roomAroundOrigin({4, 4, 6}, {1.5, 2.9, 1.5}, rotation), rays, 0.003, random);
  constexpr float disparity_at_one_metre = 350;
  for (Eigen::Vector3f& point : frame.cloud.points)
    point *= disparity_at_one_metre / std::round(disparity_at_one_metre / point.z()) /
             point.z();
  expectFaces(frame, {}, 0.7);
}

TEST_P(PlaneMethod, KeepsEveryPointWithinTheToleranceOnACurvedSurface)
{
  Cloud ball = sphere(GetParam() % 2 == 0 ? 6000 : 120000);
  for (Eigen::Vector3f& point : ball.points)
    point *= static_cast<float>(1 + between(-0.003, 0.003));
  Settings settings;
  settings.tolerance = between(0.015, 0.04);
  settings.min_size = ball.points.size() / 300;
  const Regions result = segmentWith(ball, settings);
  EXPECT_EQ(result.limit, settings.tolerance);
  EXPECT_EQ(result.min_size, settings.min_size);
  EXPECT_TRUE(isConsistent(ball.points, result));
  EXPECT_TRUE(areConnected(ball.points, result.labels, reach));
  EXPECT_LT(unassignedShare(result.labels), 0.02);
}

TEST_P(PlaneMethod, FindsTheFacesOfALargeCloud)
{
  const Sampling model = withoutNormals(stairs(3, 1, 0.6, 2), 200000, 0.004);
  const Regions result = expectFaces(model, {}, 0.95);
  EXPECT_TRUE(areConnected(model.cloud.points, result.labels, reach));
}

TEST_P(PlaneMethod, GivesAsManyRegionsAsAskedFor)
{
  const Cloud ball = sphere(4000);
  const Cloud cube = withoutNormals(box({1, 1, 1}), 4000, 0.002).cloud;
  for (const Cloud& cloud : {ball, cube})
    for (const int count : {1 + GetParam() % 4, 6, 12 + GetParam(), 100}) {
      Settings settings;
      settings.regions = count;
      const Regions result = segmentWith(cloud, settings);
      EXPECT_EQ(result.list.size(), static_cast<std::size_t>(count));
      EXPECT_EQ(result.limit, 0);
      EXPECT_EQ(unassignedShare(result.labels), 0);
      EXPECT_TRUE(isConsistent(cloud.points, result));
      EXPECT_TRUE(areConnected(cloud.points, result.labels, reach));
    }
}

TEST_P(PlaneMethod, WithACountAndAToleranceKeepsTheLargestFaces)
{
  Sampling model = scan(box({3, 2, 0.5}), 10000, 0.002, random);
  for (std::size_t i = 0; i < model.faces.size(); ++i)
    if (model.cloud.normals[i].z() == 0)
      model.faces[i] = unassigned;
  Settings settings;
  settings.regions = 2;
  settings.tolerance = 0.01;
  expectFaces(model, settings, 0.95);
}

TEST_P(PlaneMethod, TwelveRegionsAreTheNoisyDodecahedronsFaces)
{
  Sampling model = noisyDodecahedron(random);
  Settings settings;
  settings.regions = 12;
  settings.neighbourhood.count = 12;
  expectFaces(model, settings, 0.7);
  model.cloud.normals.clear();
  expectFaces(model, settings, 0.65);
}

TEST_P(PlaneMethod, DistinguishesAThinWallFromNoiseByItsNormals)
{
  const Shape sides{{rectangle({0, 0, 0}, {0, 1, 0}, {1, 0, 0})},
                    {rectangle({0, 0, 0.01}, {1, 0, 0}, {0, 1, 0})}};
  expectFaces(posed(scan(sides, 20000, 0.0005, random)), {}, 0.99);
}

TEST_P(PlaneMethod, ToleratesStackedFrames)
{
  const Sampling frame = scan(box({1, 1, 1}), 2000, 0.002, random);
  for (const int frames : {5, 10, 25}) {
    Sampling stack;
    for (int f = 0; f < frames; ++f) {
      stack.faces.insert(stack.faces.end(), frame.faces.begin(), frame.faces.end());
      const Points jitter = randomCloud(2000, random).points;
      for (std::size_t i = 0; i < 2000; ++i)
        stack.cloud.points.emplace_back(frame.cloud.points[i] + 0.001F * jitter[i]);
    }
    expectFaces(stack);
  }
}

TEST_P(PlaneMethod, KeepsSparseFacesThatJustHaveTheGivenSize)
{
  constexpr int walls = 9;
  constexpr int side = 6;
  std::normal_distribution<double> noise(0, 0.04);
  Sampling model;
  const auto add = [&](Label face, const Eigen::Vector3d& point) {
    model.cloud.points.emplace_back(point.cast<float>());
    model.faces.push_back(face);
  };
  for (int i = 0; i < 10000; ++i)
    add(0, {between(0, 40), between(0, 40), noise(random)});
  for (int wall = 0; wall < walls; ++wall)
    for (int up = 1; up <= side; ++up)
      for (int along = 0; along < side; ++along)
        add(1 + wall,
            {4 * (wall + 1) + noise(random),
             12 * (wall % 3) + along + between(2, 2.5),
             up + between(0, 0.5)});
  Settings settings;
  settings.tolerance = 0.15;
  for (const Index size : {33, 60}) {
    settings.min_size = size;
    EXPECT_EQ(segmentWith(model.cloud, settings).list.size(),
              size <= side * side ? 1U + walls : 1U);
  }
}

TEST_P(PlaneMethod, WithOnlyACountWidensTheToleranceForMinSizeAndSparseObjects)
{
  Settings settings;
  settings.regions = 6;
  settings.min_size = 300;
  const Regions caps = segmentWith(sphere(4000), settings);
  EXPECT_EQ(caps.list.size(), 6U);
  EXPECT_EQ(unassignedShare(caps.labels), 0);

  Sampling both = scan(box({50, 50, 50}), 3000, 0.1, random);
  both.transform(Eigen::Affine3d(Eigen::Translation3d(-25, -25, -25)));
  both.append(scan(box({1, 1, 1}), 20000, 0.002, random));
  settings.regions = 12;
  settings.min_size = 0;
  expectFaces(both, settings);
}

TEST(PlaneMethodAtExtremeTolerances, RejectsOneBelowFloatPrecisionAndAcceptsAHugeOne)
{
  Settings settings;
  settings.tolerance = 1e-30;
  EXPECT_THROW(segmentWith(sphere(500), settings), std::invalid_argument);
  std::mt19937 random(1);
  Sampling cube = scan(box({1, 1, 1}), 30000, 8e-7, random);
  cube.transform(randomRotation(random));
  settings.tolerance = 2e-6; // A few ulps of a float
  const Regions fine = segmentWith(cube.cloud, settings);
  EXPECT_TRUE(findsTheFaces(cube, fine.labels));
  EXPECT_TRUE(isConsistent(cube.cloud.points, fine));
  settings.tolerance = std::numeric_limits<double>::max();
  const Regions result = segmentWith(sphere(500), settings);
  EXPECT_EQ(unassignedShare(result.labels), 0);
  EXPECT_EQ(result.limit, settings.tolerance);
}

TEST(PlaneMethodOnLargeLeaves, RespectsGapsThatAreNarrowerThanThey)
{
  std::mt19937 random(2);
  Shape slats;
  // The gaps are seven spacings wide.
  for (int slat = 0; slat < 4; ++slat)
    slats.push_back({rectangle({slat * 0.257, 0, 0}, {0.25, 0, 0}, {0, 1, 0})});
  const Sampling model = scan(slats, 1000000, 0.0003, random);
  Settings settings;
  settings.min_size = 500;
  EXPECT_TRUE(findsTheFaces(model, segmentWith(model.cloud, settings).labels, 0.999));
}

TEST(PlaneMethodOnNoSurface, FindsNoRegion)
{
  Cloud line;
  for (int i = 0; i < 500; ++i)
    line.points.emplace_back(0.1F * i, 0.2F * i, -0.3F * i);
  const Cloud spot{Points(500, {1, 2, 3}), {}};
  const Cloud three{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {}};
  const Cloud invalid{
      Points(5, Eigen::Vector3f::Constant(std::numeric_limits<float>::infinity())), {}};
  for (const Cloud& cloud : {line, spot, three, invalid}) {
    const Regions result = segmentWith(cloud);
    EXPECT_TRUE(result.list.empty());
    EXPECT_EQ(result.labels, Labels(cloud.points.size(), unassigned));
    Settings settings;
    settings.regions = 3;
    EXPECT_TRUE(isConsistent(cloud.points, segmentWith(cloud, settings)));
  }
}

TEST(PlaneMethodOnAWarpedWall, WidensOnlyAnAutomaticTolerance)
{
  std::mt19937 random(1);
  Sampling wall =
      scan({{rectangle({0, 0, 0}, {4, 0, 0}, {0, 3, 0})}}, 40000, 0.001, random);
  for (Eigen::Vector3f& point : wall.cloud.points)
    point.z() += 0.02F * std::sin(2 * point.x()) * std::sin(1.5F * point.y());
  wall.cloud.normals.clear();
  EXPECT_TRUE(findsTheFaces(wall, segmentWith(wall.cloud).labels, 0.99));
  Settings settings;
  settings.tolerance = 0.008;
  EXPECT_GT(segmentWith(wall.cloud, settings).list.size(), 2U);
}

} // namespace
} // namespace vsa_pcl::test
