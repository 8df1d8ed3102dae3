// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <tools/apps/synthetic/buildings.h>
#include <tools/apps/synthetic/objects.h>
#include <vsa_pcl/meshing/warnings.h>

#include <gmock/gmock.h>

// Buildings on the polygons of a cadastre, their quality, and the ground beneath them.

namespace vsa_pcl::test {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

Points2
rectangleOf(double x0, double y0, double x1, double y1)
{
  return {{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}};
}

class Cadastre : public ::testing::TestWithParam<int> {
protected:
  /// It also checks each solid with the oracle.
  const std::vector<Building>&
  build(const Shape& town,
        const Footprints& footprints,
        std::optional<double> ground = 0.0)
  {
    const Points points = flyOver(town, 0.3, random).cloud.points;
    ScanView view{points};
    if (class_of) {
      Classification classes{{}, {}, true};
      for (const Eigen::Vector3f& point : points)
        classes.codes.push_back(class_of(point));
      view.classification = std::make_shared<Classification>(std::move(classes));
    }
    Context context;
    const Scan scanned = prepare(view, context);
    MeshSettings settings{MeshMethod::building};
    settings.ground = ground;
    if (!footprints.empty())
      settings.footprints = std::make_shared<Footprints>(footprints);
    result = mesh(scanned, segment(scanned, {}, context), settings, context);
    for (const Building& building : result.buildings) {
      const auto first = result.mesh.polygons.begin() + building.first_polygon;
      Mesh solid{result.mesh.vertices,
                 {first, first + building.polygon_count},
                 Labels(building.polygon_count)};
      removeUnusedVertices(solid);
      EXPECT_TRUE(satisfies(solid, Guarantee::solid)) << building.id;
    }
    return result.buildings;
  }

  /// The floor has these vertices and no others.
  static void
  expectFloor(const Building& building, const Rings& rings, double precision = 1e-6)
  {
    const auto floor =
        std::find_if(building.faces.begin(),
                     building.faces.end(),
                     [](const auto& face) { return face.kind == FaceKind::ground; });
    ASSERT_EQ(floor->rings.size(), rings.size());
    for (std::size_t r = 0; r < rings.size(); ++r) {
      EXPECT_EQ(floor->rings[r].size(), rings[r].size());
      for (const Eigen::Vector2d& vertex : rings[r])
        EXPECT_TRUE(std::any_of(floor->rings[r].begin(),
                                floor->rings[r].end(),
                                [&](const Eigen::Vector3d& own) {
                                  return (own.head<2>() - vertex).norm() < precision;
                                }))
            << building.id << " lacks " << vertex.transpose();
    }
  }

  static Shape
  join(const std::vector<Shape>& shapes)
  {
    Shape all;
    for (const Shape& shape : shapes)
      all.insert(all.end(), shape.begin(), shape.end());
    return all;
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
  Meshing result;
  std::function<int(const Eigen::Vector3f&)> class_of;
};

INSTANTIATE_TEST_SUITE_P(Seeds, Cadastre, ::testing::Range(0, 2));

TEST_P(Cadastre, HousesUnderOneRoofMeetInPartyWalls)
{
  Footprints row;
  for (const double x : {-9, -3, 3})
    row.push_back({"house " + std::to_string(row.size()),
                   {{rectangleOf(x, -4, x + 6, 4)}},
                   R"({"a":1})"});
  const std::vector<Building>& houses = build(gabledHouse(18, 8, 5, 8), row);
  ASSERT_EQ(houses.size(), 3U);
  for (std::size_t n = 0; n < 3; ++n) {
    EXPECT_EQ(houses[n].id, row[n].id);
    EXPECT_EQ(houses[n].attributes, row[n].attributes);
    expectFloor(houses[n], row[n].polygons[0]);
    EXPECT_EQ(houses[n].faces.size(), 7U);
    EXPECT_NEAR(houses[n].volume, 6 * 8 * 6.5, 3);
    EXPECT_GT(houses[n].coverage, 0.97);
  }
  EXPECT_THAT(listWarnings(result, {}), ::testing::IsEmpty());
}

TEST_P(Cadastre, AnyPolygonUnderAnyRoofIsItsFloor)
{
  std::uniform_real_distribution<double> radius(3, 7);
  for (int kind = 0; kind < house_kinds; ++kind) {
    Rings star(2);
    for (int n = 0; n < 13; ++n)
      star[0].emplace_back(
          radius(random) *
          Eigen::Vector2d(std::cos(n * full_turn / 13), std::sin(n * full_turn / 13)));
    star[1] = rectangleOf(-1, -1, 1, 0.5);
    ASSERT_EQ(build(randomHouse(static_cast<HouseKind>(kind), random).shape,
                    {{"star", {star}}})
                  .size(),
              1U);
    expectFloor(result.buildings[0], star);
    EXPECT_FALSE(result.buildings[0].is_fallback);
  }
}

TEST_P(Cadastre, PolygonsAreTakenAsPeopleHaveThem)
{
  const Points2 untidy{{-9, 4},
                       {-9, 4},
                       {-5, 4},
                       {-1, 4},
                       {-1, 6},
                       {-1, 4},
                       {-1, -4},
                       {-9, -4},
                       {-9, 4}};
  const Rings pinched{rectangleOf(1, -4, 9, 4), {{1, 0}, {4, -1}, {4, 1}}};
  const std::vector<Building>& parts =
      build(gabledHouse(18, 8, 5, 8), {{"both", {{untidy}, pinched}}});
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_EQ(parts[1].id, "both");
  expectFloor(parts[0], {rectangleOf(-9, -4, -1, 4)});
  expectFloor(parts[1], pinched, 0.01);
}

TEST_P(Cadastre, ABadFootprintIsNamedAndCostsNoOther)
{
  const Points2 crossed{{1, -4}, {9, 4}, {9, -4}, {1, 3}};
  build(gabledHouse(18, 8, 5, 8),
        {{"empty", {{rectangleOf(20, 20, 30, 30)}}},
         {"good", {{rectangleOf(-9, -4, -5, 4)}}},
         {"crossed", {{crossed}}},
         {"none", {}},
         {"half", {{rectangleOf(-4, -2, 0, 14)}}}});
  ASSERT_EQ(result.buildings.size(), 2U);
  EXPECT_EQ(result.buildings[0].doubt, "");
  EXPECT_NEAR(result.buildings[1].coverage, 6.5 / 16, 0.06);
  const std::vector<std::string> warnings = listWarnings(result, {});
  for (const char* text : {"'empty', since no point",
                           "'crossed', since its outline crosses",
                           "'none', since it has no polygon",
                           "'half' is poor, since much of the ground plan"})
    EXPECT_THAT(warnings, Contains(HasSubstr(text)));
}

TEST_P(Cadastre, FootprintsInAnotherSystemAreRefused)
{
  const auto expectRefusal = [&](const Points2& ring, const char* cause) {
    EXPECT_THAT(
        [&] {
          build(gabledHouse(12, 8, 5, 8), {{"a", {{ring}}}});
        },
        ::testing::ThrowsMessage<std::invalid_argument>(HasSubstr(cause)));
  };
  expectRefusal(rectangleOf(4.3, 2, 4.3002, 2.0001), "in degrees");
  expectRefusal(rectangleOf(85000, 447000, 85012, 447008), "another coordinate system");
}

TEST_P(Cadastre, PointsThatShowNoRoofGiveAFallbackThatSaysSo)
{
  const Shape wall{{rectangle({-5, 8, 0}, {10, 0, 0}, {0, 0.02, 6})}};
  build(join({gabledHouse(12, 8, 5, 8), wall}),
        {{"house", {{rectangleOf(-6, -4, 6, 4)}}},
         {"wall", {{rectangleOf(-5, 7.5, 5, 12)}}}});
  ASSERT_EQ(result.buildings.size(), 2U);
  EXPECT_FALSE(result.buildings[0].is_fallback);
  EXPECT_NE(result.buildings[1].doubt, "");
}

TEST_P(Cadastre, ASpireAndAUnitOnARoofGetTheirShapes)
{
  Polygon spire{{8, 0, 21}};
  for (const double x : {5.5, 10.5})
    for (const double y : {-2.5, 2.5})
      spire.insert(spire.end(), {{x, y, 0}, {x, y, 7}});
  const Shape church = join({convexHull(spire),
                             carton({14, 10, 6}, {-4, 0, 0}, 0),
                             carton({2, 1.5, 1.2}, {-5, 1, 6}, 0)});
  const std::vector<Building>& buildings =
      build(church,
            {{"tower", {{rectangleOf(5.5, -2.5, 10.5, 2.5)}}},
             {"hall", {{rectangleOf(-11, -5, 3, 5)}}}});
  ASSERT_EQ(buildings.size(), 2U);
  EXPECT_LT(buildings[0].rms_distance, 0.3);
  EXPECT_GT(buildings[0].height, 18);
  EXPECT_NEAR(buildings[1].height, 7.2, 0.1);
  EXPECT_NEAR(buildings[1].volume, 840 + 3.6, 3);
}

TEST_P(Cadastre, SlopingGroundWithoutClassesIsFoundAndTold)
{
  const Shape slope{{rectangle({-16, -16, -0.8}, {32, 0, 1.6}, {0, 32, 0})}};
  const Shape town =
      join({gabledHouse(12, 8, 5, 8), slope, carton({4.5, 1.8, 1.3}, {0, 9, 0}, 20)});
  for (const Footprints& footprints :
       {Footprints(), Footprints{{"a", {{rectangleOf(-6, -4, 6, 4)}}}}}) {
    ASSERT_EQ(build(town, footprints, std::nullopt).size(), 1U);
    EXPECT_NEAR(result.buildings[0].ground, -0.25, 0.15);
    EXPECT_NEAR(result.buildings[0].volume / (12 * 8 * 6.75), 1, 0.08);
    EXPECT_THAT(listWarnings(result, {}), Contains(HasSubstr("taken for the ground")));
  }
}

// By its shape, this ground could as well be a lower roof.
TEST_P(Cadastre, GroundBesideAHouseIsToldByAFootprintItsHeightOrItsClass)
{
  const Shape town = join({carton({10, 12, 7}, {5, 6, 0}, 0),
                           {{rectangle({10, 0, 0}, {20, 0, 0}, {0, 12, 0})}}});
  const auto expectHouse = [](const std::vector<Building>& buildings) {
    ASSERT_EQ(buildings.size(), 1U);
    EXPECT_NEAR(buildings[0].ground, 0, 0.15);
    EXPECT_NEAR(buildings[0].volume / (10 * 12 * 7), 1, 0.08);
    EXPECT_LT(buildings[0].size, 2 * 10 * 12 / (0.3 * 0.3));
  };
  expectHouse(build(town, {{"a", {{rectangleOf(0, 0, 10, 12)}}}}, std::nullopt));
  expectHouse(build(town, {}, 0.0));
  class_of = [](const Eigen::Vector3f& point) { return point.z() < 0.2 ? 2 : 1; };
  expectHouse(build(town, {}, std::nullopt));
}

TEST_P(Cadastre, ARoofOfTheBuildingsClassIsNoGround)
{
  class_of = [](const Eigen::Vector3f& /*point*/) { return Classification::building; };
  build(join({{{rectangle({-15, -10, 10}, {30, 0, 0}, {0, 20, 0})}},
              {{rectangle({-4, -3, 14}, {8, 0, 0}, {0, 6, 0})}}}),
        {},
        std::nullopt);
  EXPECT_EQ(result.terrain_points, 0U);
  EXPECT_GT(result.measures.area, 2 * 0.95 * 30 * 20);
}

TEST_P(Cadastre, ADenselySampledCurveKeepsItsPlace)
{
  constexpr int count = 8000;
  Points2 circle;
  for (int v = 0; v < count; ++v)
    circle.push_back(Eigen::Rotation2Dd(2 * EIGEN_PI * v / count) *
                     Eigen::Vector2d(12, 0));
  build({{rectangle({-12, -12, 8}, {24, 0, 0}, {0, 24, 0})}}, {{"a", {{circle}}}});
  for (const Building::Face& face : result.buildings.at(0).faces)
    for (std::size_t v = 1; face.kind == FaceKind::ground && v < face.rings[0].size();
         ++v)
      EXPECT_NEAR(
          (face.rings[0][v - 1] + face.rings[0][v]).head<2>().norm() / 2, 12, 0.006);
}

} // namespace
} // namespace vsa_pcl::test
