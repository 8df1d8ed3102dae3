// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <tools/apps/synthetic/buildings.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/meshing/warnings.h>

#include <gmock/gmock.h>

namespace vsa_pcl::test {
namespace {

/// Meshes buildings, and checks the solid's guarantee with the oracle, and the further
/// guarantees of a building.
Meshing
buildOn(const Points& points,
        std::optional<double> ground = 0.0,
        const Vertices& ground_points = {},
        unsigned threads = 0)
{
  Context context{threads};
  Points all = points;
  Classification classes{{}, {}, true};
  classes.codes.resize(all.size(), Classification::building);
  for (const Eigen::Vector3d& point : ground_points)
    all.emplace_back(point.cast<float>());
  classes.codes.resize(all.size(), Classification::ground);
  ScanView view{all};
  view.classification = std::make_shared<Classification>(classes);
  view.for_buildings = true;
  const Scan scan = prepare(view, context);
  MeshSettings settings{MeshMethod::building};
  settings.ground = ground;
  Meshing result = mesh(scan, segment(scan, {}, context), settings, context);
  const Mesh& solid = result.mesh;
  EXPECT_TRUE(satisfies(solid, Guarantee::solid));

  float top = points[0].z();
  for (const Eigen::Vector3f& point : points)
    top = std::max(top, point.z());
  double volume = 0;
  Index polygons = 0;
  for (const Building& building : result.buildings) {
    EXPECT_EQ(building.first_polygon, polygons);
    EXPECT_LT(building.ground + building.height, top + 0.5);
    volume += building.volume;
    for (Index n = 0; n < building.polygon_count; ++n, ++polygons) {
      const Indices& polygon = solid.polygons[polygons];
      const double up = areaVector(solid.vertices, polygon).normalized().z();
      const FaceKind kind = result.kinds.at(polygons);
      EXPECT_TRUE(kind == FaceKind::roof
                      ? up > 0.2
                      : std::abs(up + (kind == FaceKind::ground)) < 1e-8)
          << up;
      if (kind == FaceKind::ground) {
        EXPECT_NEAR(
            solid.vertices[polygon[0]].z(), ground.value_or(building.ground), 1e-5);
      }
    }
  }
  EXPECT_EQ(polygons, solid.polygons.size());
  EXPECT_NEAR(volume / volumeOf(solid), 1, 1e-6);
  return result;
}

Points
withoutFaces(const Sampling& scan, const std::set<Label>& faces)
{
  Points kept;
  for (std::size_t i = 0; i < scan.faces.size(); ++i)
    if (faces.count(scan.faces[i]) == 0)
      kept.push_back(scan.cloud.points[i]);
  return kept;
}

void
expectTheGabledHouse(const Meshing& result, double volume_error)
{
  ASSERT_EQ(result.buildings.size(), 1U);
  EXPECT_EQ(result.mesh.polygons.size(), 7U);
  EXPECT_EQ(result.mesh.vertices.size(), 10U);
  EXPECT_NEAR(result.buildings[0].volume / 624, 1, volume_error);
}

class RandomBuilding : public ::testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Seeds, RandomBuilding, ::testing::Range(0, 4));

TEST_P(RandomBuilding, HasItsVolumeAndItsFaces)
{
  std::mt19937 random(GetParam());
  for (int kind = 0; kind < house_kinds; ++kind) {
    SCOPED_TRACE(kind);
    const House house = randomHouse(static_cast<HouseKind>(kind), random);
    const Meshing result = buildOn(flyOver(house.shape, 0.3, random).cloud.points);
    ASSERT_EQ(result.buildings.size(), 1U);
    EXPECT_NEAR(result.buildings[0].volume / house.volume, 1, 0.04);
    EXPECT_EQ(result.buildings[0].faces.size(), house.faces);
    EXPECT_LT(result.buildings[0].rms_distance, 0.08);
  }
}

TEST_P(RandomBuilding, StandsAlongAnyUpDirection)
{
  std::mt19937 random(GetParam());
  const House house = randomHouse(HouseKind::gabled, random);
  Sampling model = flyOver(house.shape, 0.3, random);
  const Meshing upright = buildOn(model.cloud.points);
  const Eigen::Affine3d motion =
      Eigen::Translation3d(9000, -4000, 200) * randomRotation(random);
  model.transform(motion);
  const Eigen::Vector3d up = motion.linear().col(2);
  ScanView view{model.cloud.points};
  view.for_buildings = true;
  view.sensor = Sensor::airborne;
  view.up = 3 * up;
  Context context;
  const Scan moved = prepare(view, context);
  MeshSettings settings{MeshMethod::building};
  const double ground = motion.translation().dot(up);
  settings.ground = ground;
  const Meshing result = mesh(moved, segment(moved, {}, context), settings, context);

  EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
  ASSERT_EQ(result.buildings.size(), 1U);
  const Building& building = result.buildings[0];
  EXPECT_EQ(building.faces.size(), house.faces);
  EXPECT_NEAR(building.volume / house.volume, 1, 0.04);
  EXPECT_NEAR(result.measures.volume / building.volume, 1, 1e-4);
  EXPECT_NEAR(building.ground, ground, 1e-6);
  EXPECT_NEAR(building.height, upright.buildings.at(0).height, 0.05);
  EXPECT_LT(result.measures.mean_distance, 0.05);
  // The largest region is a side of the roof.
  EXPECT_NEAR(result.shapes[0].attitude.slope, upright.shapes[0].attitude.slope, 0.3);
  EXPECT_NEAR(result.shapes[0].normal.dot(up), upright.shapes[0].normal.z(), 0.01);
}

TEST_P(RandomBuilding, IsStillValidFromSparsePoints)
{
  std::mt19937 random(GetParam());
  for (int kind = 0; kind < house_kinds; ++kind) {
    SCOPED_TRACE(kind);
    const House house = randomHouse(static_cast<HouseKind>(kind), random);
    const Meshing result = buildOn(flyOver(house.shape, 1.1, random).cloud.points);
    // A courtyard of seven spacings may be taken for a roof that gave no returns.
    EXPECT_NEAR(result.measures.volume / house.volume,
                1,
                kind == static_cast<int>(HouseKind::courtyard) ? 0.25 : 0.12);
  }
}

TEST_P(RandomBuilding, KeepsItsVerticesIfItsFloorWasScanned)
{
  std::mt19937 random(GetParam());
  const Meshing result = buildOn(scan(box({8, 8, 8}), 3000, 0.01, random).cloud.points);
  EXPECT_EQ(result.mesh.polygons.size(), 6U);
  EXPECT_NEAR(result.measures.volume, 512, 5);
}

TEST_P(RandomBuilding, IsValidWhateverThePoints)
{
  std::mt19937 random(GetParam());
  Shape heap;
  for (int part = 0; part < 4; ++part)
    place(heap,
          randomHouse(static_cast<HouseKind>(random() % house_kinds), random).shape,
          Eigen::Affine3d(Eigen::Translation3d(random() % 8, random() % 8, 0)));
  EXPECT_GT(buildOn(flyOver(heap, 0.5, random).cloud.points).measures.volume, 400);
  EXPECT_GT(buildOn(randomCloud(300, random).points).measures.volume, 0.1);
}

class GabledHouse : public ::testing::Test {
protected:
  std::mt19937 random{1};
  const Shape shape = gabledHouse(12, 8, 5, 8);
  const Sampling scanned = flyOver(shape, 0.25, random);
};

TEST_F(GabledHouse, HasOrthogonalWallsAndStandsOnItsLowestPoint)
{
  const Meshing result = buildOn(scanned.cloud.points, std::nullopt);
  expectTheGabledHouse(result, 0.08);
  EXPECT_FALSE(result.buildings[0].is_ground_guessed);
  EXPECT_NEAR(result.buildings[0].ground + result.buildings[0].height, 8, 0.05);
  for (const Building::Face& face : result.buildings[0].faces)
    if (const Vertices& ring = face.rings[0]; face.kind == FaceKind::ground) {
      EXPECT_NEAR((ring[1] - ring[0]).dot(ring[2] - ring[1]), 0, 1e-6);
      EXPECT_EQ(face.region, unassigned);
    }
  EXPECT_THAT(listWarnings(result, {}), ::testing::IsEmpty());
}

TEST_F(GabledHouse, NeedsNoWallPointsButThenItsGround)
{
  const Points roofs = withoutFaces(scanned, {2, 3, 4, 5});
  expectTheGabledHouse(buildOn(roofs), 0.03);
  const Meshing floating = buildOn(roofs, std::nullopt);
  EXPECT_NEAR(floating.buildings.at(0).ground, 4.7, 0.3);
  EXPECT_THAT(listWarnings(floating, {"-ground", "", "", "", ""}),
              ::testing::ElementsAre(::testing::HasSubstr("-ground sets")));
  EXPECT_THROW(buildOn(roofs, 9), std::invalid_argument);
  EXPECT_THROW(buildOn(roofs, std::nan("")), std::invalid_argument);
}

TEST_F(GabledHouse, HasItsWallsOnTheirPointsUnderTheEaves)
{
  Points points = scan(shape, 4000, 0.02, random).cloud.points;
  for (Eigen::Vector3f& point : points)
    if (point.z() < 4.9)
      point.head<2>() = point.head<2>()
                            .cwiseMin(Eigen::Vector2f(5.6F, 3.6F))
                            .cwiseMax(Eigen::Vector2f(-5.6F, -3.6F));
  points.erase(std::remove_if(points.begin(),
                              points.end(),
                              [](const Eigen::Vector3f& p) {
                                return p.z() >= 4.9 &&
                                       p.z() < 7.8 - 0.75 * std::abs(p.y());
                              }),
               points.end());
  for (const Eigen::Vector3d& vertex : buildOn(points).mesh.vertices)
    EXPECT_NEAR(std::abs(vertex.x()), 5.6, 0.05);
}

TEST_F(GabledHouse, GetsAMissingRoofFromItsWalls)
{
  const Sampling all_round = scan(shape, 3000, 0.02, random);
  expectTheGabledHouse(buildOn(withoutFaces(all_round, {1})), 0.04);
  EXPECT_NEAR(
      buildOn(withoutFaces(all_round, {1, 2, 3, 4, 5})).measures.volume, 312, 15);
}

TEST_F(GabledHouse, IsNotChangedByATreeOverIt)
{
  const Eigen::Vector3f crown(2, 1, 10);
  Points points;
  for (const Eigen::Vector3f& point : scanned.cloud.points)
    if ((point - crown).head<2>().norm() > 2)
      points.push_back(point);
  std::normal_distribution<float> spread(0, 1.3F);
  for (int i = 0; i < 800; ++i)
    points.emplace_back(
        crown + Eigen::Vector3f{spread(random), spread(random), spread(random)});
  expectTheGabledHouse(buildOn(points), 0.03);
}

TEST(Slab, IsMadeOfPointsThatAreBarelyAboveTheGround)
{
  std::mt19937 random(1);
  const Shape yard{{rectangle({-3, -2, 0.1}, {6, 0, 0}, {0, 4, 0})}};
  Points points = flyOver(yard, 0.4, random).cloud.points;
  points.emplace_back(0, 0, 1.5F);
  EXPECT_EQ(buildOn(points).mesh.polygons.size(), 6U);
}

TEST(RoofGap, IsRoofedOverUnlessItMayBeACourtyard)
{
  const auto facesWith = [](float width, float length, const Vertices& ground) {
    std::mt19937 random(1);
    const Shape roof{{rectangle({-10, -10, 10}, {20, 0, 0}, {0, 20, 0})}};
    Points points;
    for (const Eigen::Vector3f& point : flyOver(roof, 0.3, random).cloud.points)
      if (2 * std::abs(point.x()) > width || 2 * std::abs(point.y()) > length)
        points.push_back(point);
    return buildOn(points, 0.0, ground).buildings.at(0).faces.size();
  };
  EXPECT_EQ(facesWith(4, 4, {}), 6U);
  EXPECT_EQ(facesWith(5, 16, {}), 6U);
  EXPECT_EQ(facesWith(4, 4, {{0.5, 0, 0}, {-0.5, 1, 0}}), 10U);
  EXPECT_EQ(facesWith(9, 9, {}), 10U);

  Vertices around;
  for (int x = -50; x <= 50; ++x)
    for (int y = -50; y <= 50; ++y)
      if (std::max(std::abs(x), std::abs(y)) > 34)
        around.emplace_back(0.3 * x, 0.3 * y, 0);
  EXPECT_EQ(facesWith(9, 9, around), 6U);
}

TEST(Survey, KeepsTheDormersThatItsHousesHaveAlone)
{
  std::mt19937 random(1);
  Points points;
  for (int number = 0; number < 6; ++number)
    for (const Eigen::Vector3f& point :
         flyOver(randomHouse(HouseKind::dormer, random).shape, 0.4, random)
             .cloud.points)
      points.emplace_back(point +
                          Eigen::Vector3f(80.F * number, 50.F * (number % 2), 0));
  const Meshing result = buildOn(points);
  ASSERT_EQ(result.buildings.size(), 6U);
  for (const Building& building : result.buildings)
    EXPECT_GE(building.faces.size(), 10U);
}

TEST(Survey, HasEachBuildingOnItsOwnGroundAndNamesThoseThatFail)
{
  std::mt19937 random(1);
  Points points;
  Vertices ground;
  std::map<long, double> volumes; // By the height of the ground
  for (int number = 0; number < 4; ++number) {
    const Eigen::Vector3f place(40.F * number, 0, 3.F * number);
    const House house = randomHouse(static_cast<HouseKind>(number), random);
    for (const Eigen::Vector3f& point : flyOver(house.shape, 0.4, random).cloud.points)
      points.emplace_back(point + place);
    // The last house lies below its ground.
    for (int step = 0; step < 60; ++step)
      ground.emplace_back(place.cast<double>() + Eigen::Vector3d(12 * std::cos(step),
                                                                 12 * std::sin(step),
                                                                 number == 3 ? 20 : 0));
    volumes[3 * number] = house.volume;
  }
  points.emplace_back(60, 50, 0);

  const Meshing result = buildOn(points, std::nullopt, ground, 2);
  ASSERT_EQ(result.buildings.size(), 3U);
  for (const Building& building : result.buildings)
    EXPECT_NEAR(building.volume / volumes.at(std::lround(building.ground)), 1, 0.05);
  ASSERT_EQ(result.failed_buildings.size(), 1U);
  EXPECT_NEAR(result.failed_buildings[0].place.x(), 120, 2);
  EXPECT_THAT(listWarnings(result, {}).at(0),
              ::testing::HasSubstr("not above the ground"));
  EXPECT_EQ(buildOn(points, std::nullopt, ground, 1).mesh.vertices,
            result.mesh.vertices);
}

} // namespace
} // namespace vsa_pcl::test
