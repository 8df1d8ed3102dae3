// SPDX-License-Identifier: BSD-3-Clause
#include <test/tools/fixture.h>
#include <tools/apps/synthetic/buildings.h>
#include <vsa_pcl/io/gis/write_city.h>

namespace vsa_pcl::test {
namespace {

/// A tile with a gabled house and, on higher ground, one with a courtyard. Its z is in
/// feet.
class Tile : public Tools {
protected:
  static constexpr double foot = 0.3048;

  Tile()
  {
    std::ofstream file(path("tile.csv"));
    file << "x_m,y_m,z_ft,classification\n" << std::fixed << std::setprecision(3);
    std::mt19937 random(1);
    for (const HouseKind kind : {HouseKind::courtyard, HouseKind::gabled}) {
      const House& house = houses.emplace_back(randomHouse(kind, random));
      const Eigen::Vector3d place =
          corner + (houses.size() - 1) * Eigen::Vector3d(45, 0, -4);
      Shape scene = house.shape;
      scene.push_back({rectangle({-14, -14, 0.001}, {28, 0, 0}, {0, 28, 0})});
      const Sampling scanned = flyOver(scene, 0.4, random);
      for (std::size_t i = 0; i < scanned.faces.size(); ++i) {
        const Eigen::Vector3d point = scanned.cloud.points[i].cast<double>() + place;
        file << point.x() << ',' << point.y() << ',' << point.z() / foot << ','
             << (scanned.faces[i] + 1U == scene.size() ? 2 : 6) << '\n';
      }
    }
  }

  std::vector<House> houses;
};

TEST_F(Tile, GivesEachBuildingOnItsGroundInTheReport)
{
  ASSERT_EQ(
      run("pcl_vsa_mesh tile.csv m.off -method building -classes 6 -report r.json"), 0)
      << err;
  EXPECT_THAT(out, HasSubstr("2 buildings"));
  const nlohmann::json json = report();
  ASSERT_EQ(json["buildings"].size(), 2U);
  std::size_t polygons = 0;
  for (std::size_t b = 0; b < 2; ++b) {
    const nlohmann::json& building = json["buildings"][b];
    EXPECT_NEAR(building["volume"].get<double>() / houses[b].volume, 1, 0.05);
    EXPECT_NEAR(building["ground"].get<double>() * foot, corner.z() - 4 * b, 0.1);
    EXPECT_LT(building["rms_distance"].get<double>(), 0.1);
    EXPECT_EQ(building["first_polygon"], polygons);
    polygons += building["polygon_kinds"].size();
  }
  EXPECT_EQ(json["mesh"]["polygons"], polygons);
  EXPECT_THAT(json["buildings"][1]["polygon_kinds"].get<std::vector<std::string>>(),
              ::testing::UnorderedElementsAre(
                  "roof", "roof", "wall", "wall", "wall", "wall", "ground"));

  ASSERT_EQ(run("pcl_vsa_mesh tile.csv m.off -method building -classes 6 -ground -10 "
                "-report r.json"),
            0);
  EXPECT_NEAR(report()["buildings"][1]["ground"].get<double>(), -10, 1e-4);
}

TEST_F(Tile, IsWrittenAsCityJsonWithClosedSolids)
{
  ASSERT_EQ(run("pcl_vsa_mesh tile.csv m.city.json -method building -classes 6"), 0)
      << err;
  const nlohmann::json city = nlohmann::json::parse(contents(path("m.city.json")));
  EXPECT_EQ(city["type"], "CityJSON");
  EXPECT_EQ(city["version"], "2.0");
  Vertices vertices;
  for (const nlohmann::json& steps : city["vertices"]) {
    Eigen::Vector3d& vertex = vertices.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      ASSERT_TRUE(steps[axis].is_number_integer());
      vertex[axis] =
          steps[axis].get<double>() * city["transform"]["scale"][axis].get<double>();
    }
    vertex.z() *= foot;
  }
  EXPECT_NEAR(city["metadata"]["geographicalExtent"][2].get<double>() * foot,
              corner.z() - 4,
              0.1);
  EXPECT_NEAR(city["transform"]["translate"][0].get<double>(), corner.x(), 14);

  ASSERT_EQ(city["CityObjects"].size(), 2U);
  for (std::size_t b = 0; b < 2; ++b) {
    const nlohmann::json& object =
        city["CityObjects"]["building_" + std::to_string(b + 1)];
    const nlohmann::json& solid = object["geometry"][0];
    const nlohmann::json& shell = solid["boundaries"][0];
    ASSERT_EQ(shell.size(), houses[b].faces);
    Mesh rings{vertices, {}, {}};
    double volume = 0;
    for (std::size_t f = 0; f < shell.size(); ++f) {
      for (const nlohmann::json& ring : shell[f]) {
        rings.polygons.emplace_back(ring.begin(), ring.end());
        volume += areaVector(vertices, rings.polygons.back())
                      .dot(vertices[ring[0].get<Index>()]) /
                  3;
      }
      const double up = areaVector(vertices, {shell[f][0].begin(), shell[f][0].end()})
                            .normalized()
                            .z();
      EXPECT_EQ(solid["semantics"]["surfaces"]
                     [solid["semantics"]["values"][0][f].get<int>()]["type"],
                up > 0.1    ? "RoofSurface"
                : up < -0.1 ? "GroundSurface"
                            : "WallSurface");
    }
    EXPECT_TRUE(isClosed(rings));
    EXPECT_NEAR(volume / object["attributes"]["volume"].get<double>(), 1, 0.001);
  }
}

TEST(CityJson, NamesTheSystemThatHasACode)
{
  const Vertices ring{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  const auto metadata = [&](const io::CoordinateSystem& system) {
    std::ostringstream stream;
    io::writeCity(
        stream, "a.city.json", {{{{FaceKind::roof, unassigned, {ring}}}}}, {}, system);
    return nlohmann::json::parse(stream.str())["metadata"];
  };
  const std::string epsg = "https://www.opengis.net/def/crs/EPSG/0/";
  EXPECT_FALSE(metadata({}).contains("referenceSystem"));
  EXPECT_EQ(metadata({{}, {}, 28992, 5709})["referenceSystem"], epsg + "28992");
  EXPECT_EQ(metadata({{}, {}, 28992, 5709, 7415})["referenceSystem"], epsg + "7415");
}

TEST_F(Tools, TheOptionsOfBuildingsNeedTheirMethod)
{
  for (const std::string rest : {"m.city.json",
                                 "m.ply -ground 3",
                                 "m.json -method building",
                                 "m.ply -method building -ground low"})
    EXPECT_EQ(run("pcl_vsa_mesh cube.csv " + rest), 2) << rest;
  EXPECT_EQ(fileCount(), 1);
}

} // namespace
} // namespace vsa_pcl::test
